town_planning:
  target: dev
  outputs:
    dev:
      type: duckdb
      path: town_planning.duckdb
      threads: 2
