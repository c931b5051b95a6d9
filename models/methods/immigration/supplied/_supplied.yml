models:
  - name: immigration__supplied
    description: Where an office's own table starts from, which is the data set's recent past.

unit_tests:
  - name: supplied_immigration_starts_from_the_recent_past
    model: immigration__supplied
    given:
      - {input: "ref('cohortes', 'immigration__constant')", rows: [{age: 30, immigrants: 0.25}]}
    expect:
      rows: [{age: 30, immigrants: 0.25}]
