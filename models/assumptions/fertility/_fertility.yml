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
  - name: fertility_history
    description: Recent rates by scenario, region, year, origin and age.
  - name: gompertz_trends
    description: Each region's differential, median age and Zeng's β, by origin and year.
  - name: gompertz_regions
    description: The regions' rates by year, origin and age.
  - name: fertility__age_trends
    description: Log trends of each region's period rates, by age and order.
  - name: fertility__cohort_trends
    description: Log trends of the root's cohort rates, and Gompertz regions level by level.
  - name: order_trends
    description: Trended rates by scenario, region, year, origin, age and birth order.
  - name: trended_fertility
    description: The trended rates of all orders together.
  - name: fertility__damped
    description: A damped trend for the root, and constant ratios for its regions.
  - name: damped_nation
    description: The root's rates under a damped trend, by year, origin and age.
