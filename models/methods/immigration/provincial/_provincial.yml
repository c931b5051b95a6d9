models:
  - name: immigration__provincial
    description: Arrivals shared by region, and then by each region's ages.

unit_tests:
  - name: provincial_split_mean_arrivals_between_regions
    model: immigration__provincial
    description: A takes a fifth of the mean, 30.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, immigration_method: provincial, immigration_window: 2}
    expect:
      rows:
        - {region: N, age: 30, immigrants: 30}
        - {region: A, age: 30, immigrants: 6}
        - {region: B, age: 30, immigrants: 24}
