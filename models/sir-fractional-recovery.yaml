format: 1
name: sir-fractional-recovery
description: The infectious period has a Mittag-Leffler law, with a power-law tail (McGann 2015).
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100 } # only sets the default transmission
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, max: 1000, unit: 1/day, fit: true }
  order: { value: 0.8, min: 0.05, max: 1, fit: true }
  recoveryTime: { value: infectiousPeriod, min: 0.001, max: 1e5, unit: day }
  birthRate: { value: 0, min: 0, max: 10, unit: 1/day }
  deathRate: { value: 0, min: 0, max: 10, unit: 1/day }
compartments:
  S: population - initialInfected
  I: initialInfected
  R: 0
flows:
  infection: { from: S, to: I, rate: transmission * S * I / population }
  recovery:
    from: I
    to: R
    after: mittagLeffler(recoveryTime, order)
  births: { to: S, rate: birthRate * population }
  deathsS: { from: S, rate: deathRate * S }
  deathsI: { from: I, rate: deathRate * I }
  deathsR: { from: R, rate: deathRate * R }
observe: { incidence: infection, prevalence: I }
contains:
  sir: { transmission: R0 / infectiousPeriod, order: 1 }
