format: 1
name: growth-power
description: Power-law growth with removal and no limit of susceptibles (Norton-Simon-Massagué).
parameters:
  population: { value: 1e6, min: 0 } # not used by the equation
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100 } # only sets the default transmission
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, max: 1e9, fit: true }
  infectedExponent: { value: 0.7, min: 0.05, max: 2, fit: true }
  recoveryRate: { value: 1 / infectiousPeriod, min: 0, max: 100, unit: 1/day }
compartments:
  I: initialInfected
flows:
  infection: { to: I, rate: transmission * I^infectedExponent }
  recovery: { from: I, rate: recoveryRate * I }
observe: { incidence: infection, prevalence: I }
