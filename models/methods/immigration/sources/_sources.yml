models:
  - name: immigration__sources
    description: Arrivals by source × calendar × territorial matrix.

unit_tests:
  - name: a_stated_source_keeps_its_ages_and_regions
    model: immigration__sources
    description: 6,060 arrivals are 60 at each age, and A takes a fifth.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, immigration_method: sources, immigration_window: 2}
      - input: ref('cohortes', 'assumption_values')
        rows:
          - {scenario: s, parameter: immigration_from_abroad, year: 2021, origin: all, value:
             6060}
    expect:
      rows:
        - {region: N, year: 2020, age: 30, immigrants: 30}
        - {region: A, year: 2021, age: 30, immigrants: 12}
