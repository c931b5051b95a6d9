models:
  - name: fertility_history
    description: Recent rates by scenario, region, year, origin and age.
  - name: gompertz_regions
    description: The regions' rates by year, origin and age.
  - name: gompertz_trends
    description: Each region's differential, median age and Zeng's β, by origin and year.
  - name: notes__birth_orders
    description: The fallbacks that were taken, as rows of `notes`.
  - name: notes__fit_lags
    description: The lags of fertility and mortality that were cut short, as rows of `notes`.
  - name: order_trends
    description: Trended rates by scenario, region, year, origin, age and birth order.
  - name: trended_fertility
    description: The trended rates of all orders together.

unit_tests:
  - name: a_short_trend_moves_on_by_half_its_range
    model: order_trends
    description: From 0.1 to 0.2, the line would add 0.0585.
    given:
      - input: ref('cohortes', 'fertility_history')
        rows:
          - {scenario: s, method: age_trends, region: N, base_year: 2020, last_year: 2020, year:
             2018, origin: all, age: 30, rate: 0.1}
          - {scenario: s, method: age_trends, region: N, base_year: 2020, last_year: 2020, year:
             2019, origin: all, age: 30, rate: 0.2}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, fertility_trend_window: 10, fertility_time_index: 1}
      - input: ref('cohortes', 'birth_order_areas')
        rows:
          - {region: N, area: N}
      - {input: "ref('cohortes', 'birth_order_shares')", rows: []}
    expect:
      rows:
        - {year: 2020, rate: 0.25}
