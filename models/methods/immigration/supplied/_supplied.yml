models:
  - name: immigration__supplied
    description: The recent past, which the engine scales to an office's table.

unit_tests:
  - name: supplied_immigration_starts_from_the_recent_past
    model: immigration__supplied
    given:
      - {input: "ref('cohortes', 'immigration__constant')", rows: [{age: 30, immigrants: 0.25}]}
    expect:
      rows: [{age: 30, immigrants: 0.25}]
