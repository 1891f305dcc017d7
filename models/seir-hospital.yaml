format: 1
name: seir-hospital
description: SEIR with admissions, ward and intensive-care beds, and deaths, all of which follow from admissionShare. Its defaults are illustrative.
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100, fit: true }
  infectiousPeriod: { value: 4, min: 0.1, max: 365, unit: day, fit: true }
  latentPeriod: { value: 2, min: 0.1, max: 365, unit: day }
  transmission: { value: R0 / infectiousPeriod, min: 0, unit: 1/day }
  admissionShare:
    {
      value: 0.03,
      min: 0,
      max: 1,
      fit: true,
      role: severity,
      description: the share of infections admitted to hospital,
    }
  admissionWait:
    {
      value: 4,
      min: 0.1,
      max: 365,
      unit: day,
      fit: true,
      prior: "lognormal(4, 3)",
      description: from a case to its admission,
    }
  wardStay:
    {
      value: 10,
      min: 0.1,
      max: 365,
      unit: day,
      fit: true,
      prior: "lognormal(10, 4)",
      description: the mean stay on a ward,
    }
  intensiveShare:
    { value: 0.1, min: 0, max: 1, fit: true, description: the share of admissions that go to intensive care }
  intensiveStay:
    {
      value: 14,
      min: 0.1,
      max: 365,
      unit: day,
      fit: true,
      prior: "lognormal(14, 5)",
      description: the mean stay in intensive care,
    }
  wardDeathShare: { value: 0.1, min: 0, max: 1, fit: true, description: the share of ward patients who die }
  intensiveDeathShare:
    value: 3 * wardDeathShare / (1 + 2 * wardDeathShare) # three times the odds, unless it is set
    min: 0
    max: 1
    description: the share of intensive-care patients who die
  deathWait:
    {
      value: 3,
      min: 0.1,
      max: 365,
      unit: day,
      fit: true,
      prior: "lognormal(4, 4)",
      description: from a death to its record,
    }
  # A time of n stages has an sd of its mean over the root of n.
  admissionStages: { value: 2, min: 1, max: 200, whole: true }
  wardStages: { value: 2, min: 1, max: 200, whole: true }
  intensiveStages: { value: 2, min: 1, max: 200, whole: true }
compartments:
  S: population - initialInfected
  E: 0
  I: initialInfected
  severe: 0 # will be admitted
  wardBeds: 0
  intensiveCare: 0
  unrecorded: 0 # have died, and are not yet counted
  R: 0
  D: 0
define:
  beds: wardBeds + intensiveCare
flows: # Any "after" takes any law, such as the line that "epikin durations" prints.
  infection: { from: S, to: E, rate: transmission * S * I / population }
  onset: { from: E, to: I, after: exponential(latentPeriod) }
  cases: # An infection comes to light, if it ever does, as it stops spreading.
    from: I
    to: { severe: admissionShare, R: 1 - admissionShare }
    after: exponential(infectiousPeriod)
  admissions:
    from: severe
    to: { intensiveCare: intensiveShare, wardBeds: 1 - intensiveShare }
    after: erlang(admissionWait, admissionStages)
  wardExits:
    from: wardBeds
    to: { unrecorded: wardDeathShare, R: 1 - wardDeathShare }
    after: erlang(wardStay, wardStages)
  intensiveExits:
    from: intensiveCare
    to: { unrecorded: intensiveDeathShare, R: 1 - intensiveDeathShare }
    after: erlang(intensiveStay, intensiveStages)
  deaths: { from: unrecorded, to: D, after: exponential(deathWait) }
observe: { incidence: infection, prevalence: beds }
outcomes:
  beds: { label: hospital beds, total: bed-days }
  intensiveCare: { label: intensive-care beds, total: intensive-care days }
  admissions: admissions
  deaths: deaths
