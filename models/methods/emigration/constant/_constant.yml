models:
  - name: emigration__constant
    description: Recent emigration rates, held.

unit_tests:
  - name: constant_emigration_pools_the_window
    model: emigration__constant
    description: 40 over 2,000, and 8 over 200.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'shock_windows')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, emigration_method: constant, emigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, rate: 0.02}
        - {region: A, age: 30, rate: 0.04}
