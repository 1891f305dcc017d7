format: 1
name: spir-pade2
description: The second-order Padé approximation to spir-delay (Nikolaou 2022).
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  presymptomaticTransmission: { value: 0.238, min: 0, max: 100, unit: 1/day, fit: true }
  symptomaticTransmission: { value: 0.387, min: 0, max: 100, unit: 1/day, fit: true }
  presymptomaticPeriod: { value: 5, min: 0.1, max: 365, unit: day }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true } # before and with symptoms
compartments:
  S: population - initialInfected
  infectious: initialInfected
  R: 0
define:
  # The time before symptoms is part of the infectious period. If it is longer, this is 0 and is refused.
  P: recent(infectious, pade(if(presymptomaticPeriod <= infectiousPeriod, presymptomaticPeriod, 0), 2))
  I: infectious - P
flows:
  infection:
    from: S
    to: infectious
    rate: S * (presymptomaticTransmission * P + symptomaticTransmission * I) / population
  recovery:
    from: infectious
    to: R
    after: pade(infectiousPeriod, 2)
observe: { incidence: infection, prevalence: I }
