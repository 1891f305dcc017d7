format: 1
name: sir-pade2
description: The second-order Padé approximation to a fixed infectious period (Nikolaou 2022).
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
  recovery:
    from: I
    to: R
    after: pade(infectiousPeriod, 2)
observe: { incidence: infection, prevalence: I }
