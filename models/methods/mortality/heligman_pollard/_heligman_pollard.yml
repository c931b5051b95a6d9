models:
  - name: mortality__heligman_pollard
    description: A logistic life expectancy with Heligman and Pollard's age pattern.
  - name: heligman_pollard_inputs
    description: What the first and final Heligman-Pollard tables are fitted to.
  - name: heligman_pollard_tables
    description: The fitted first table and the final one, by scenario, sex and age.

unit_tests:
  - name: heligman_pollard_regions_follow_their_logits
    model: mortality__heligman_pollard
    description: >-
      An alpha of ln(2) / 2 doubles the odds of dying, from 0.010014. B has no line, and is like
      the root.
    given:
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'logistic_nation')", format: sql, fixture: one_in_a_hundred}
      - input: ref('cohortes', 'constant_brass_lines')
        rows:
          - {scenario: s, region: A, sex: female, year: 2020, alpha: 0.34657359, beta: 1}
      - input: ref('cohortes', 'heligman_pollard_tables')
        rows:
          - {scenario: s}
    expect:
      rows:
        - {region: A, age: 0, death_rate: 0.019972}
        - {region: B, age: 50, death_rate: 0.01}
