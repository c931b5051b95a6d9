models:
  - name: accounts
    description: The completed and closed past. `part` tells cells, moves, notes, doubts and faults apart.
    data_tests: [has_no_faults]
  - name: gathered_doubts
    description: One row for each kind of doubt, worst first.
  - name: projection
    description: The engine's result for every scenario. `part` tells cells, moves, notes and faults apart.
    data_tests: [has_no_faults]
  - name: simulation
    description: Quantiles of simulated paths. `measure` tells population, households and life expectancy apart.
