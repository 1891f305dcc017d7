# yaml-language-server: $schema=../schema/scenario.schema.json
format: 1
description: Invented measures for the age groups of ages.csv.
scenarios:
  close schools:
    - { reduce: 0.7, groups: 0-19, with: 0-19, from: 40 }
  shield the old:
    - { reduce: 0.6, groups: 65+, from: 40 }
  vaccinate from 40:
    - { vaccinate: 5000, efficacy: 0.9, coverage: 0.8, groups: 40-64..65+, from: 20 }
