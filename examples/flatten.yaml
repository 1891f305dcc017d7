# yaml-language-server: $schema=../schema/scenario.schema.json
format: 1
description: Flattening the curve with invented measures.
scenarios:
  distancing:
    - { reduce: 0.3, from: 20 }
  lockdown:
    - { reduce: 0.7, from: 20, duration: 60 }
  triggered:
    - { reduce: 0.7, trigger: { on: I > 60000, off: I < 20000 } }
