format: 1
description: Every key of format 1.
timeOrigin: 2025-01-01
baseline:
  - { import: 2, compartment: E, until: 2025-02-01 }
scenarios:
  calendar:
    - { reduce: 0.4, from: 2025-02-10, duration: 60, rampUp: 7, rampDown: 14, repeat: { on: 5, off: 2 } }
    - { change: R0, to: { times: [50, 90], values: [2, 1.5], between: linear } }
    - { change: transmission, factor: { file: mobility.csv, column: work } }
  response:
    - { reduce: 0.8, groups: young, with: [young..old], trigger: { on: I > 20000, off: I < 5000 } }
    - { vaccinate: 3000, efficacy: 0.9, coverage: 0.6, groups: old, from: 30 }
