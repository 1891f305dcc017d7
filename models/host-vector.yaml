format: 1
name: host-vector
description: SIR hosts, infected through vectors that incubate, bite and die (Ross-Macdonald). Its defaults are illustrative.
parameters:
  population: { value: 1e6, min: 0, description: the hosts }
  initialInfected: { value: 10, min: 0, fit: true }
  bitingRate:
    { value: 0.4, min: 0, max: 20, unit: 1/day, fit: true, role: transmission, description: bites by one vector }
  infectiousPeriod: { value: 6, min: 0.1, max: 365, unit: day, fit: true }
  vectorsPerHost: { value: 2, min: 0.001, max: 1000, role: vectors }
  hostRisk: { value: 0.5, min: 0, max: 1, description: the chance that an infectious bite infects a host }
  vectorRisk: { value: 0.5, min: 0, max: 1, description: the chance that biting an infectious host infects a vector }
  vectorIncubation: { value: 8, min: 0.1, max: 365, unit: day }
  vectorLifespan: { value: 12, min: 0.1, max: 365, unit: day }
compartments:
  S: population - initialInfected
  I: initialInfected
  R: 0
  vectorS: vectorsPerHost * population
  vectorE: 0
  vectorI: 0
flows:
  infection: { from: S, to: I, rate: bitingRate * hostRisk * vectorI * S / population }
  recovery: { from: I, to: R, after: exponential(infectiousPeriod) }
  vectorInfection: { from: vectorS, to: vectorE, rate: bitingRate * vectorRisk * vectorS * I / population }
  vectorOnset: { from: vectorE, to: vectorI, after: exponential(vectorIncubation) }
  vectorBirths: { to: vectorS, rate: vectorsPerHost * population / vectorLifespan }
  vectorDeathsS: { from: vectorS, rate: vectorS / vectorLifespan }
  vectorDeathsE: { from: vectorE, rate: vectorE / vectorLifespan }
  vectorDeathsI: { from: vectorI, rate: vectorI / vectorLifespan }
observe: { incidence: infection, prevalence: I }
