# A model file of format 1 that uses every key. It must open unchanged in every release.
format: 1
name: ward
description: An invented outbreak.
start: 1
parameters:
  population: 1e4
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 20, fit: true, prior: "lognormal(2.5, 1)", description: Cases for each case }
  stages: { value: 3, whole: true }
  infectiousPeriod: { value: 5, min: 0, unit: day }
  transmission:
    value: R0 / infectiousPeriod
    course: transmission * interpolate(t, [20, 30], [1, 0.8]) * (1 - 0.3 * distancing)
compartments: { S: population - initialInfected, E: 0, I: initialInfected, R: 0, D: 0 }
orders: { D: 1 }
define:
  early: recent(I, fixed(2))
  shedding: weighted(I, gamma(3, 2))
triggers:
  distancing: { on: I > 500, off: I < 100 }
flows:
  infection: { from: S, to: E, rate: transmission * S * I / population }
  onset: { from: E, to: I, after: "erlang(3, stages)" }
  recovery:
    from: I
    to: { R: 0.99, D: 0.01 }
    after: table([4, 6], [0.5, 0.5])
  arrivals: { to: S, rate: "if(t < 10, 1, 0)" }
  departures: { from: R, rate: 0.001 * R }
observe: { incidence: onset, prevalence: I }
contains:
  sir: { R0: R0 }
