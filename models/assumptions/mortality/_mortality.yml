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
  - name: trended_brass_lines
    description: Brass's α and β by scenario, region, sex and year.
  - name: death_split_factors
    description: The share of a cohort's deaths that follow its birthday, where the data shows it.
  - name: mortality__heligman_pollard
    description: A logistic life expectancy with Heligman and Pollard's age pattern.
  - name: mortality__exponential
    description: Exponential trends in smoothed probabilities of dying.
  - name: mortality__lee_carter
    description: Lee and Carter's model, fitted by Poisson likelihood.
  - name: mortality_history
    description: The root's recent deaths and exposure.
  - name: exponential_nation
    description: The root's death rates under exponential trends.
  - name: constant_brass_lines
    description: Each region's α and β against the root, held over the years.
  - name: heligman_pollard_inputs
    description: What the first and final Heligman-Pollard tables are fitted to.
  - name: logistic_aims
    description: The final table's life expectancy, by scenario and sex.
  - name: mortality__coherent
    description: One Lee-Carter trend for both sexes and all regions.
