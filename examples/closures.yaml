# yaml-language-server: $schema=../schema/scenario.schema.json
format: 1
description: Invented closures of the same strength and the same total length, 56 days between days 28 and 140.
scenarios:
  # In each, a closure sits in the middle of its cycle, so that none is earlier on average.
  1 of 56 days:
    - { reduce: 0.8, from: 56, until: 112 }
  2 of 28 days:
    - { reduce: 0.8, from: 42, until: 140, repeat: { on: 28, off: 28 } }
  8 of 7 days:
    - { reduce: 0.8, from: 31.5, until: 140, repeat: { on: 7, off: 7 } }
  56 of 1 day:
    - { reduce: 0.8, from: 28.5, until: 140, repeat: { on: 1, off: 1 } }
