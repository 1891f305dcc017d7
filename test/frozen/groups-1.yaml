format: 1
name: every-key-of-groups
parameters:
  population: 1e5
  initialInfected: 10
  R0: 2
  period: 5
  transmission: R0 / period
compartments: { S: population - initialInfected, I: initialInfected, R: 0 }
flows:
  infection: { from: S, to: I, rate: transmission * S * I / population }
  recovery: { from: I, to: R, after: exponential(period) }
observe: { incidence: infection, prevalence: I }
groups:
  dimensions:
    risk:
      names: [low, high]
      sizes: [4, 1]
      byPatch: [[4, 1], [3, 2]]
    patch:
      names: [town, village]
      sizes: [8e4, 2e4]
      mixing: [[0.95, 0.05], [0.2, 0.8]]
      migration: [[0, 0.001], [0.002, 0]]
  byGroup:
    susceptibility: { "risk: high": 2 }
    period: { "patch: village, risk: low": 4 }
  atRisk: [susceptibility]
  startIn: ["patch: town"]
  stay: [I]
  contactScale: 0.8
  given: [transmission]
  counted: true
  reach: { members: {}, atRisk: [], travel: [] }
