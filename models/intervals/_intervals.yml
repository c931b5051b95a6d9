models:
  - name: simulated_cells
    description: The projected cells of the scenarios that ask for intervals, with households per person.
  - name: simulation
    description: Quantiles of simulated paths. `measure` tells population, households and life expectancy apart.
  - name: calibrated_intervals
    description: The simulated quantiles, brought to the width of the forecast's past errors.
