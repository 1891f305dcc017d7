# An invented model that drops all three textbook assumptions at once.
format: 1
name: ward
description: Power-law incidence, a gamma latent period and a fixed infectious period.
parameters:
  population: 500000
  initialInfected: { value: 10, min: 0, fit: true }
  transmission: { value: 0.9, min: 0, fit: true }
  infectedExponent: { value: 0.95, min: 0.5, max: 1.5, fit: true }
  infectiousPeriod: { value: 5, min: 0, unit: day }
compartments:
  S: population - initialInfected
  E: 0
  I: initialInfected
  R: 0
  D: 0
flows:
  infection:
    from: S
    to: E
    rate: transmission * I^infectedExponent * S / population
  onset:
    from: E
    to: I
    after: gamma(3, 2.5)
  recovery:
    from: I
    to: { R: 0.99, D: 0.01 }
    after: fixed(infectiousPeriod)
observe: { incidence: onset, prevalence: I }
