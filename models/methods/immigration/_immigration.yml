models:
  - name: assumed_immigration
    description: Arrivals by scenario, region, year, sex, origin and cohort.
    data_tests:
      - is_sound: {arguments: {columns: [immigrants]}}
