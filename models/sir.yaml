format: 1
name: sir
description: Textbook SIR. Everyone mixes, and the time spent infectious is exponential.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100, fit: true }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, unit: 1/day }
compartments:
  S: population - initialInfected
  I: initialInfected
  R: 0
flows:
  infection: { from: S, to: I, rate: transmission * S * I / population }
  recovery: { from: I, to: R, after: exponential(infectiousPeriod) }
observe: { incidence: infection, prevalence: I }
