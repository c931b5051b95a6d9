models:
  - name: accounts
    description: The completed and closed past. `part` tells cells, moves, notes, doubts, faults and the whole tree's totals apart.
    data_tests: [has_no_faults]
  - name: gathered_doubts
    description: One row for each kind of doubt, worst first.
  - name: projection
    description: >-
      The engine's result for every scenario. `part` tells cells, moves, notes and faults apart, and
      what the tests of factors and of supplied tables compare them with.
    data_tests: [has_no_faults]
  - name: shock_years
    description: The root's past years whose mortality or net migration lies far outside its trend.
  - name: simulation
    description: Quantiles of simulated paths. `measure` tells population, households and life expectancy apart.
