format: 1
description: Every key of a vaccine.
scenarios:
  campaign:
    - vaccinate: 1e5
      coverage: 0.5
      efficacy: 0.4
      severeEfficacy: 0.9
      severity: admissionShare
      delay: 14
      waning: 100
      severeWaning: 400
