models:
  - name: mortality__lee_carter
    description: Lee and Carter's model, fitted by Poisson likelihood.
  - name: lee_carter_nation
    description: The root's death rates under Lee and Carter's model.

unit_tests:
  - name: lee_carter_regions_follow_their_logits
    model: mortality__lee_carter
    description: >-
      An alpha of ln(2) / 2 doubles the odds of dying, from 0.010014. B has no line, and is like
      the root.
    given:
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'lee_carter_nation')", format: sql, fixture: one_in_a_hundred}
      - input: ref('cohortes', 'constant_brass_lines')
        rows:
          - {scenario: s, region: A, sex: female, year: 2020, alpha: 0.34657359, beta: 1}
    expect:
      rows:
        - {region: A, age: 0, death_rate: 0.019972}
        - {region: B, age: 50, death_rate: 0.01}
