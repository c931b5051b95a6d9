models:
  - name: constant_brass_lines
    description: Each region's α and β against the root, held over the years.
  - name: logistic_aims
    description: The final table's life expectancy, by scenario and sex.
  - name: logistic_curves
    description: The fitted path of life expectancy, by scenario, sex and year.
  - name: logistic_history
    description: The root's recent life tables.
  - name: logistic_horizons
    description: The life expectancy to reach, by scenario and sex.
  - name: logistic_nation
    description: The root's death rates, blended to each year's life expectancy.
  - name: logistic_paths
    description: The root's life expectancy by scenario, sex and year.
  - name: mortality_history
    description: The root's recent deaths and exposure.
  - name: notes__logistic_curves
    description: The fallbacks that were taken, as rows of `notes`.
  - name: notes__mortality_fits
    description: The fits that did not converge, as rows of `notes`.
