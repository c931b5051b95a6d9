models:
  - name: mortality__logistic
    description: A logistic life expectancy for the root, and Brass logits for its regions.
  - name: death_split_factors
    description: The share of a cohort's deaths that follow its birthday, where the data shows it.
  - name: logistic_end_tables
    description: The first and the final death rates, by scenario, sex and age.
  - name: model_death_rates
    description: Model death rates by sex, level of life expectancy and age.
  - name: notes__logistic
    description: The fallbacks that were taken, as rows of `notes`.
  - name: trended_brass_lines
    description: Brass's α and β by scenario, region, sex and year.

unit_tests:
  - name: logistic_regions_follow_their_logits
    model: mortality__logistic
    description: >-
      An alpha of ln(2) / 2 doubles the odds of dying, from 0.010014. B has no line, and is like
      the root.
    given:
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'logistic_nation')", format: sql, fixture: one_in_a_hundred}
      - input: ref('cohortes', 'trended_brass_lines')
        rows:
          - {scenario: s, region: A, sex: female, year: 2020, alpha: 0.34657359, beta: 1}
      - input: ref('cohortes', 'logistic_end_tables')
        rows:
          - {scenario: s}
    expect:
      rows:
        - {region: A, age: 0, death_rate: 0.019972}
        - {region: B, age: 50, death_rate: 0.01}
