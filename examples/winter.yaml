format: 1
description: Invented plans for the simulated wave in hospital.csv.
scenarios:
  masks:
    - { reduce: 0.1, from: 2025-11-17 }
  short closure:
    - { reduce: 0.5, from: 2025-11-17, duration: 28 }
  masks and vaccine:
    - { reduce: 0.1, from: 2025-11-17 }
    - vaccinate: 15000
      from: 2025-11-10
      coverage: 0.7
      efficacy: 0.5
      severeEfficacy: 0.85
      delay: 14
      waning: 180
      severeWaning: 720
