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
  - name: fertility__beta
    description: A Beta calendar for the root, and a relational Gompertz model for its regions.
  - name: beta_nation
    description: The root's rates by year, origin and age.
  - name: gompertz_history
    description: The regions' recent rates, beside the root's.
  - name: gompertz_trends
    description: Each region's differential, median age and Zeng's β, by origin and year.
  - name: gompertz_regions
    description: The regions' rates by year, origin and age.
