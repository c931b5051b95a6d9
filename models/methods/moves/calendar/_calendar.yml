models:
  - name: moves__calendar
    description: Moves as index × sex differential × calendar.

unit_tests:
  - name: the_index_of_moves_has_its_own_window
    model: moves__calendar
    description: The last year's alone, 10 over 100 at each age.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, moves_method: calendar, moves_window: 2,
             moves_index_window: 1}
    expect:
      rows:
        - {region: A, age: 30, rate: 0.1}
