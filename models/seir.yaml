format: 1
name: seir
description: SIR with an exponential latent period before the infectious one.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100, fit: true }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  latentPeriod: { value: 3, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, unit: 1/day }
compartments:
  S: population - initialInfected
  E: 0
  I: initialInfected
  R: 0
flows:
  infection: { from: S, to: E, rate: transmission * S * I / population }
  onset: { from: E, to: I, after: exponential(latentPeriod) }
  recovery: { from: I, to: R, after: exponential(infectiousPeriod) }
observe: { incidence: infection, prevalence: I }
