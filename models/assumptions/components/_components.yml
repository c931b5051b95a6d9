models:
  - name: assumed_fertility
    description: >-
      Births per woman-year, by scenario, region, year, origin and age. As in every `assumed_`
      model, a year's rows hold until the next year given.
    data_tests:
      - is_sound: {arguments: {columns: [rate]}}
  - name: assumed_newborns
    description: The sex and nationality of newborns. One row per scenario.
  - name: assumed_emigration
    description: Emigration rates by scenario, region, year, sex, origin and cohort.
    data_tests:
      - is_sound: {arguments: {columns: [rate]}}
  - name: assumed_moves
    description: Rates of moving to any other region, by scenario, region, year, sex, origin and cohort.
    data_tests:
      - is_sound: {arguments: {columns: [rate]}}
  - name: assumed_destinations
    description: Destination shares by scenario, pair of regions and class of sex, origin and age.
    columns:
      - name: share
        data_tests:
          - sums_to_one: {arguments: {per: [scenario, from_region, sex, origin, age_from]}}
  - name: assumed_arrivals
    description: Recent moves into each region that is pooled with others, by scenario.
  - name: assumed_naturalisation
    description: Foreigners' naturalisation rates by scenario, region, year, sex and cohort.
  - name: held_balances
    description: Recent net migration with abroad, by scenario and region, where no flow is counted.
  - name: recent_migration
    description: Recent arrivals and rates of leaving, by region, sex, origin and cohort.
  - name: emigration_sex_shares
    description: Each sex's share of departures, by scenario and origin.
  - name: observed_destinations
    description: Recent weights of each destination, by scenario, region left and class.
  - name: assumed_mortality
    description: >-
      Death rates by scenario, region, year, sex and cohort, with the share of each cohort's deaths
      that follow its birthday.
    data_tests:
      - is_sound: {arguments: {columns: [rate, after_birthday]}}
