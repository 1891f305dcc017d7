/** What the editor holds at first. Links leave it out while it is unchanged, so it is part of their format. */
export const firstModelText = `format: 1
name: hospital
description: A latent period, a fixed infectious period and a ward.

parameters:
  population: 1e6
  initialInfected: 20
  R0: { value: 2.2, min: 0 }
  infectiousPeriod: { value: 6, min: 0.1, unit: day }
  admitted: { value: 0.08, min: 0, max: 1 }
  transmission: R0 / infectiousPeriod

compartments: # initial values
  S: population - initialInfected
  E: 0
  I: initialInfected
  H: 0
  R: 0

flows:
  infection:
    from: S
    to: E
    rate: transmission * S * I / population
  onset:
    from: E
    to: I
    after: gamma(4, 3) # mean and shape
  removal:
    from: I
    to: { H: admitted, R: 1 - admitted }
    after: fixed(infectiousPeriod)
  discharge:
    from: H
    to: R
    after: exponential(12)

observe: { incidence: onset, prevalence: I }
`;
