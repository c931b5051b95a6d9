models:
  - name: emigration__returns
    description: Emigration calendars at converging regional ratios.
  - name: notes__returns
    description: The fallbacks that were taken, as rows of `notes`.
  - name: return_emigration
    description: Foreigners' departures in each year, from earlier arrivals.

unit_tests:
  - name: a_ratio_closes_half_its_gap_along_a_parabola
    model: emigration__returns
    description: >-
      From 2 to 1.5 in two years, and a quarter of the way in one. The root's rate is 0.02.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - {input: "ref('cohortes', 'base_population')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'stg_assumptions')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, emigration_method: returns, emigration_window: 2,
             convergence_years: 2}
    expect:
      rows:
        - {region: A, year: 2020, age: 30, rate: 0.04}
        - {region: A, year: 2021, age: 30, rate: 0.0375}
        - {region: A, year: 2022, age: 30, rate: 0.03}
