# yaml-language-server: $schema=../schema/scenario.schema.json
format: 1
description: Invented plans for the simulated outbreak, after its controls are lifted on 1 May.
baseline:
  - { change: transmission, factor: 2, from: 2025-05-01, rampUp: 14 }
  - { import: 1 }
scenarios:
  vaccination:
    - { vaccinate: 2000, efficacy: 0.8, coverage: 0.7 }
  masks:
    - { reduce: 0.15, from: 2025-06-01 }
