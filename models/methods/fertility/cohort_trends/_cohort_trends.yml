models:
  - name: fertility__cohort_trends
    description: Log trends of the root's cohort rates, and Gompertz regions level by level.

unit_tests:
  - name: cohort_trends_join_the_root_and_its_regions
    model: fertility__cohort_trends
    description: The regions of `beta` stay out.
    given:
      - input: ref('cohortes', 'base_population')
        rows:
          - {origin: all}
      - input: ref('cohortes', 'trended_fertility')
        rows:
          - {method: cohort_trends, origin: all, rate: 0.07}
      - input: ref('cohortes', 'gompertz_regions')
        rows:
          - {method: cohort_trends, origin: all, rate: 0.08}
          - {method: beta, origin: all, rate: 0.06}
    expect:
      rows:
        - {rate: 0.07}
        - {rate: 0.08}
