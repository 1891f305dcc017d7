format: 1
name: sir-power
description: Incidence is a power of the numbers infected and susceptible (Taghvaei et al. 2020).
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100 } # only sets the default transmission
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, max: 1e9, fit: true }
  infectedExponent: { value: 1, min: 0.05, max: 2, fit: true }
  susceptibleExponent: { value: 1, min: 0.05, max: 1000, fit: true }
  recoveryRate: { value: 1 / infectiousPeriod, min: 0, max: 100, unit: 1/day }
  waningRate: { value: 0, min: 0, max: 10, unit: 1/day }
compartments:
  S: population - initialInfected
  I: initialInfected
  R: 0
flows:
  infection:
    from: S
    to: I
    rate: transmission * I^infectedExponent * (S / population)^susceptibleExponent
  recovery: { from: I, to: R, rate: recoveryRate * I }
  waning: { from: R, to: S, rate: waningRate * R }
observe: { incidence: infection, prevalence: I }
contains:
  sir: { transmission: R0 / infectiousPeriod, infectedExponent: 1, susceptibleExponent: 1 }
