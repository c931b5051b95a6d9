models:
  - name: emigration__calendar
    description: Emigration as index × regional differential × calendar.

unit_tests:
  - name: emigration_is_index_times_differential_times_calendar
    model: emigration__calendar
    description: The mean index is 2.02, A's differential 2, and each age's share 1 / 101.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, emigration_method: calendar, emigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, rate: 0.02}
        - {region: A, age: 30, rate: 0.04}
