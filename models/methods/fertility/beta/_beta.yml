models:
  - name: fertility__beta
    description: A Beta calendar for the root, and a relational Gompertz model for its regions.
  - name: beta_nation
    description: The root's rates by year, origin and age.

unit_tests:
  - name: a_stated_total_scales_the_last_rates
    model: beta_nation
    description: The last rate is 0.06, and the total grows by half.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, fertility_method: beta, fertility_window: 2}
      - input: ref('cohortes', 'stated_changes')
        rows:
          - {scenario: s, parameter: total_fertility, year: 2021, origin: all, ratio: 1.5, detail:
             0}
    expect:
      rows:
        - {year: 2020, age: 30, rate: 0.06}
        - {year: 2021, age: 30, rate: 0.09}

  - name: beta_takes_only_its_own_regions
    model: fertility__beta
    description: Another method shares the Gompertz model.
    given:
      - input: ref('cohortes', 'beta_nation')
        rows:
          - {rate: 0.05}
      - input: ref('cohortes', 'gompertz_regions')
        rows:
          - {method: beta, rate: 0.06}
          - {method: cohort_trends, rate: 0.07}
    expect:
      rows:
        - {rate: 0.05}
        - {rate: 0.06}
