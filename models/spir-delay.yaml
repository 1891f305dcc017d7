format: 1
name: spir-delay
description: Infectious before symptoms (P) and with them (I), in stages of fixed length (Nikolaou 2022).
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  presymptomaticTransmission: { value: 0.238, min: 0, max: 100, unit: 1/day, fit: true }
  symptomaticTransmission: { value: 0.387, min: 0, max: 100, unit: 1/day, fit: true }
  presymptomaticPeriod: { value: 5, min: 0.1, max: 365, unit: day }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true } # before and with symptoms
compartments:
  S: population - initialInfected
  P: initialInfected
  I: 0
  R: 0
flows:
  infection:
    from: S
    to: P
    rate: S * (presymptomaticTransmission * P + symptomaticTransmission * I) / population
  onset: { from: P, to: I, after: fixed(presymptomaticPeriod) }
  recovery: { from: I, to: R, after: fixed(infectiousPeriod - presymptomaticPeriod) }
observe: { incidence: infection, prevalence: I }
