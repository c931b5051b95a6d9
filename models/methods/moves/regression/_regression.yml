models:
  - name: moves__regression
    description: Moves as a regressed index × calendar.
  - name: moves_regression_inputs
    description: Indices of moves and foreign arrivals, by scenario, region, year and sex.
  - name: notes__regression
    description: The fallbacks that were taken, as rows of `notes`.
  - name: regressed_moves_indices
    description: Each region's index of moves by sex and year, with its fit.

unit_tests:
  - name: a_regressed_index_is_spread_by_the_calendar
    model: moves__regression
    description: 2.02 over 101 ages.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'base_population')
        rows:
          - {origin: all}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, moves_method: regression, moves_window: 2}
      - input: ref('cohortes', 'regressed_moves_indices')
        rows:
          - {scenario: s, region: A, sex: female, year: 2020, moves_index: 2.02}
    expect:
      rows:
        - {region: A, age: 30, rate: 0.02}
