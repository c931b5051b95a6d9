models:
  - name: fertility__age_trends
    description: Log trends of each region's period rates, by age and order.

unit_tests:
  - name: trends_of_all_women_serve_each_origin
    model: fertility__age_trends
    description: One rate, repeated.
    given:
      - input: ref('cohortes', 'base_population')
        rows:
          - {origin: native}
          - {origin: foreign}
      - input: ref('cohortes', 'trended_fertility')
        rows:
          - {method: age_trends, origin: all, rate: 0.05}
          - {method: cohort_trends, origin: all, rate: 0.07}
    expect:
      rows:
        - {origin: native, rate: 0.05}
        - {origin: foreign, rate: 0.05}
