name: risk-groups
description: An infection without immunity, kept going by a small group with many partners. Its numbers are invented.
parameters:
  population: 100000
  initialInfected: 10
  R0: { value: 1.5, min: 0, fit: true }
  infectiousPeriod: { value: 60, unit: day }
compartments: { S: population - initialInfected, I: initialInfected }
flows:
  infection: { from: S, to: I, rate: R0 / infectiousPeriod * S * I / population }
  recovery: { from: I, to: S, after: exponential(infectiousPeriod) }
observe: { incidence: infection, prevalence: I }
groups:
  dimensions:
    risk:
      names: [low, high]
      sizes: [0.95, 0.05]
      mixing: [[0.75, 0.25], [4.75, 5.25]]
  startIn: [high]
