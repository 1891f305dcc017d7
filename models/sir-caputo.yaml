format: 1
name: sir-caputo
description: SIR with Caputo derivatives. Unequal orders lose or make people, so McGann (2015) advises against it.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100 } # only sets the default transmission
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, max: 1000, unit: 1/day^orderI, fit: true }
  recoveryRate: { value: 1 / infectiousPeriod, min: 0, max: 100, unit: 1/day^orderI }
  orderI: { value: 0.8, min: 0.05, max: 1, fit: true }
  orderS: { value: orderI, min: 0.05, max: 1 }
  orderR: { value: orderI, min: 0.05, max: 1 }
  birthRate: { value: 0, min: 0, max: 10, unit: 1/day^orderS }
  deathRate: { value: 0, min: 0, max: 10, unit: 1/day^orderS }
compartments:
  S: population - initialInfected
  I: initialInfected
  R: 0
orders: { S: orderS, I: orderI, R: orderR }
flows:
  infection: { from: S, to: I, rate: transmission * S * I / population }
  recovery: { from: I, to: R, rate: recoveryRate * I }
  births: { to: S, rate: birthRate * population }
  deathsS: { from: S, rate: deathRate * S }
  deathsI: { from: I, rate: deathRate * I }
  deathsR: { from: R, rate: deathRate * R }
observe: { incidence: infection, prevalence: I }
contains:
  sir: { transmission: R0 / infectiousPeriod, orderI: 1 }
