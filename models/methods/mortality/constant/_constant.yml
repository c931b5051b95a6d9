models:
  - name: mortality__constant
    description: Recent death rates, held.

unit_tests:
  - name: constant_mortality_pools_the_window
    model: mortality__constant
    description: >-
      40 deaths in 2,000 years. A's 8 in 200 lean on it: 0.02 × 9 / 5.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'shock_windows')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, mortality_method: constant, mortality_window: 2}
    expect:
      rows:
        - {region: N, age: 30, death_rate: 0.02}
        - {region: A, age: 30, death_rate: 0.036}
