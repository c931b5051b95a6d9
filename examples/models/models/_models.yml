models:
  - name: primary_classrooms
    description: Pupils of primary school and their classrooms, by scenario, finest region and year.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year]}}
