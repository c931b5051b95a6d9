models:
  - name: immigration__constant
    description: Recent arrivals, held.

unit_tests:
  - name: constant_arrivals_are_the_windows_mean
    model: immigration__constant
    description: The mean of 20 and 40, and a fifth of it.
    given:
      - {input: ref('history'), format: sql, fixture: two_years}
      - {input: ref('scenario_regions'), format: csv, fixture: three_regions}
      - {input: ref('sharp_ages'), rows: []}
      - {input: ref('shock_windows'), rows: []}
      - input: ref('stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, immigration_method: constant, immigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, immigrants: 30}
        - {region: A, age: 30, immigrants: 6}
