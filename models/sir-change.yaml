format: 1
name: sir-change
description: SIR in which transmission is multiplied by a factor from one time on, as in a lockdown.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100, fit: true }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  changeTime: { value: 30, min: 0, unit: day, fit: true }
  changeFactor: { value: 0.3, min: 0, max: 20, fit: true }
  transmission:
    value: R0 / infectiousPeriod
    min: 0
    unit: 1/day
    course: if(t < changeTime, transmission, changeFactor * transmission)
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
