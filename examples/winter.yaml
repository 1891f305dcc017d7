format: 1
description: Invented plans for the simulated wave in hospital.csv.
scenarios:
  short closure:
    - { reduce: 0.5, from: 2025-11-17, duration: 21 }
  masks:
    - { reduce: 0.1, from: 2025-11-17 }
  distancing and vaccine:
    - { reduce: 0.25, from: 2025-11-17, until: 2026-02-01 }
    - vaccinate: 15000
      from: 2025-11-10
      coverage: 0.7
      efficacy: 0.6
      severeEfficacy: 0.85
      delay: 14
      waning: 365
      severeWaning: 730
