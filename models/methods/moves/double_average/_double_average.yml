models:
  - name: moves__double_average
    description: Moves as index × double seven-term calendar.

unit_tests:
  - name: double_average_moves_keep_the_windows_index
    model: moves__double_average
    description: The two years' exits over their exposure.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, moves_method: double_average, moves_window: 2}
      - input: ref('cohortes', 'stg_build')
        rows:
          - {region: N, base_year: 2020}
    expect:
      rows:
        - {region: A, age: 30, rate: 0.08}
