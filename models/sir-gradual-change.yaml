format: 1
name: sir-gradual-change
description: SIR in which transmission moves gradually to a new level from one time on, as when measures take hold.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100, fit: true }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  changeTime: { value: 30, min: 0, unit: day, fit: true }
  changeFactor: { value: 0.3, min: 0, max: 20, fit: true }
  changePeriod: { value: 7, min: 0.001, max: 365, unit: day, fit: true } # the time to cover 63% of the change
  transmission:
    value: R0 / infectiousPeriod
    min: 0
    unit: 1/day
    course: transmission * if(t < changeTime, 1, changeFactor + (1 - changeFactor) * exp((changeTime - t) / changePeriod))
compartments:
  S: population - initialInfected
  I: initialInfected
  R: 0
flows:
  infection: { from: S, to: I, rate: transmission * S * I / population }
  recovery: { from: I, to: R, after: exponential(infectiousPeriod) }
observe: { incidence: infection, prevalence: I }
contains:
  sir: { changeFactor: 1 }
  sir-change: { changePeriod: 0.001 }
