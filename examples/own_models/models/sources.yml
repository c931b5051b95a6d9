sources:
  - name: cohortes
    database: cohortes
    schema: main
    tables:
      - name: population
      - name: regions
