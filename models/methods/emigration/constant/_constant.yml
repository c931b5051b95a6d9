models:
  - name: emigration__constant
    description: Recent emigration rates, held.

unit_tests:
  - name: constant_emigration_pools_the_window
    model: emigration__constant
    description: 40 over 2,000, and 8 over 200.
    given:
      - {input: ref('history'), format: sql, fixture: two_years}
      - {input: ref('scenario_regions'), format: csv, fixture: three_regions}
      - {input: ref('sharp_ages'), rows: []}
      - {input: ref('shock_windows'), rows: []}
      - input: ref('stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, emigration_method: constant, emigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, rate: 0.02}
        - {region: A, age: 30, rate: 0.04}
