models:
  - name: immigration__constant
    description: Recent arrivals, held.

unit_tests:
  - name: constant_arrivals_are_the_windows_mean
    model: immigration__constant
    description: The mean of 20 and 40, and a fifth of it.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'shock_windows')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, immigration_method: constant, immigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, immigrants: 30}
        - {region: A, age: 30, immigrants: 6}
