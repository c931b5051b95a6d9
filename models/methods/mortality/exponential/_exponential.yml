models:
  - name: mortality__exponential
    description: Exponential trends in smoothed probabilities of dying.
  - name: exponential_nation
    description: The root's death rates under exponential trends.

unit_tests:
  - name: exponential_regions_follow_their_logits
    model: mortality__exponential
    description: >-
      An alpha of ln(2) / 2 doubles the odds of dying, from 0.010014. B has no line, and is like
      the root.
    given:
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'exponential_nation')", format: sql, fixture: one_in_a_hundred}
      - input: ref('cohortes', 'constant_brass_lines')
        rows:
          - {scenario: s, region: A, sex: female, year: 2020, alpha: 0.34657359, beta: 1}
    expect:
      rows:
        - {region: A, age: 0, death_rate: 0.019972}
        - {region: B, age: 50, death_rate: 0.01}

  - name: a_risk_that_halves_goes_on_halving
    model: exponential_nation
    description: From 0.2 in 2015 to 0.00625 in 2020, which is a rate of 0.00627.
    given:
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - {input: "ref('cohortes', 'input_years_lived')", rows: []}
      - {input: "ref('cohortes', 'stg_scenarios')", rows: []}
      - {input: "ref('cohortes', 'longest_lags')", rows: []}
      - input: ref('cohortes', 'mortality_history')
        format: sql
        rows: |
          select
              's' as scenario, 'exponential' as method, 'N' as region, 2020 as base_year,
              2020 as last_year, year, 'female' as sex, age,
              -ln(1 - 0.2 * 0.5 ** (year - 2015)) as death_rate, false as is_smoothed_over_years
          from range(2015, 2020) as years (year), range(101) as ages (age)
    expect:
      rows:
        - {year: 2020, age: 50, death_rate: 0.00627}
