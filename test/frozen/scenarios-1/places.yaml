format: 1
description: Every key of a measure on places.
scenarios:
  cordon:
    - { cutTravel: 0.9, patches: [town], with: [village], from: 20, duration: 60 }
    - { reduce: 0.5, patches: town, groups: young, from: 20 }
