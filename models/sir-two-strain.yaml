format: 1
name: sir-two-strain
description: Two strains, of which the second can arrive later. Having had one partly protects against the other. Its defaults are illustrative.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2, min: 0, max: 100, fit: true, description: that of the first strain }
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, unit: 1/day }
  advantage: { value: 1.5, min: 0, max: 20, fit: true, description: the second strain's transmission over the first's }
  crossImmunity: { value: 0.4, min: 0, max: 1, description: the share by which one strain cuts the risk of the other }
  arrivalTime: { value: 120, min: 0, unit: day, fit: true }
  arrivals: { value: 10, min: 0, description: "the people exposed to the second strain from outside, over one day" }
  # 1 once the second strain is there, so that a reported R0 is that of the strains at the start.
  hasArrived: { value: arrivalTime <= 0, course: t >= arrivalTime }
compartments:
  S: population - initialInfected
  I1: initialInfected
  I2: 0
  R1: 0 # have had only the first strain
  R2: 0
  J1: 0 # ill with the first strain, after the second
  J2: 0
  R: 0 # have had both
define:
  strain1: I1 + J1
  strain2: I2 + J2
  I: strain1 + strain2
  force1: transmission * strain1 / population
  force2: hasArrived * advantage * transmission * strain2 / population
  outside: if(t >= arrivalTime and t < arrivalTime + 1, arrivals / population, 0)
  infection1: first1 + repeat1
  infection2: first2 + repeat2 + firstArrival + repeatArrival
  infection: infection1 + infection2
flows:
  first1: { from: S, to: I1, rate: force1 * S }
  first2: { from: S, to: I2, rate: force2 * S }
  repeat1: { from: R2, to: J1, rate: (1 - crossImmunity) * force1 * R2 }
  repeat2: { from: R1, to: J2, rate: (1 - crossImmunity) * force2 * R1 }
  firstArrival: { from: S, to: I2, rate: outside * S }
  repeatArrival: { from: R1, to: J2, rate: (1 - crossImmunity) * outside * R1 }
  recovery1: { from: I1, to: R1, after: exponential(infectiousPeriod) }
  recovery2: { from: I2, to: R2, after: exponential(infectiousPeriod) }
  lastRecovery1: { from: J1, to: R, after: exponential(infectiousPeriod) }
  lastRecovery2: { from: J2, to: R, after: exponential(infectiousPeriod) }
observe: { incidence: infection, prevalence: I }
