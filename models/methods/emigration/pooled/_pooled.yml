models:
  - name: emigration__pooled
    description: The pooled window's smoothed emigration rates.

unit_tests:
  - name: pooled_emigration_keeps_the_windows_index
    model: emigration__pooled
    description: The two years' exits over their exposure.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, emigration_method: pooled, emigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, rate: 0.02}
        - {region: A, age: 30, rate: 0.04}
