models:
  - name: mortality__constant
    description: Recent death rates, held.
  - name: assumed_mortality
    description: >-
      Death rates by scenario, region, year, sex and cohort, with the share of each cohort's deaths
      that follow its birthday.
    data_tests:
      - is_sound: {arguments: {columns: [rate, after_birthday]}}
  - name: mortality__logistic
    description: A logistic life expectancy for the root, and Brass logits for its regions.
  - name: logistic_history
    description: The root's recent life tables.
  - name: logistic_horizons
    description: The life expectancy to reach, by scenario and sex.
  - name: logistic_paths
    description: The root's life expectancy by scenario, sex and year.
  - name: model_death_rates
    description: Model death rates by sex, level of life expectancy and age.
  - name: logistic_end_tables
    description: The first and the final death rates, by scenario, sex and age.
  - name: brass_parameters
    description: Brass's α and β by scenario, region, sex and year.
  - name: brass_regions
    description: The regions' death rates by year, sex and age.
  - name: death_split_factors
    description: The share of a cohort's deaths that follow its birthday, where the data shows it.
