models:
  - name: immigration__world_zones
    description: Arrivals as constant rates on the populations of world zones.
  - name: notes__world_zones
    description: The fallbacks that were taken, as rows of `notes`.
  - name: zone_paths
    description: Each zone's weight, and its growth by scenario, year, sex and age.
  - name: zone_growth
    description: The zones' weighted growth by scenario, year, sex and age.

unit_tests:
  - name: arrivals_grow_with_their_zones
    model: immigration__world_zones
    description: The mean, 30, grows by half.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, immigration_method: world_zones, immigration_window: 2}
      - input: ref('cohortes', 'zone_growth')
        rows:
          - {scenario: s, year: 2021, sex: female, age: 30, growth: 1.5}
    expect:
      rows:
        - {region: N, year: 2020, age: 30, immigrants: 30}
        - {region: N, year: 2021, age: 30, immigrants: 45}
