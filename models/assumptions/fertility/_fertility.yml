models:
  - name: fertility__constant
    description: Recent fertility rates, held.
  - name: assumed_fertility
    description: >-
      Births per woman-year, by scenario, region, year, origin and age. As in every `assumed_`
      model, a year's rows hold until the next year given.
    data_tests:
      - is_sound: {arguments: {columns: [rate]}}
  - name: assumed_newborns
    description: The sex and nationality of newborns. One row per scenario.
