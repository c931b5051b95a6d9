models:
  - name: stg_build
    description: The data set's name, and the root, base year and kind of origin of the build.
  - name: stg_regions
    description: The whole tree of regions.csv.
  - name: stg_observations
    description: Every row of the stock and flow files, typed. A null dimension is a total over it.
  - name: stg_scenarios
    description: The chosen scenarios, with a column for each method and each setting.
  - name: stg_assumptions
    description: The assumptions of the chosen scenarios, after inheritance.
  - name: stg_notes
    description: What was noted while the data set was read.
  - name: stg_standards
    description: Generic age schedules of mortality and migration, for where the data gives none.
  - name: stg_region_changes
    description: The rows of region_changes.csv, if there is one.
  - name: stg_breaks
    description: The rows of breaks.csv, if there is one.
  - name: accounts
    description: The completed and closed past. `part` tells cells, moves, notes and doubts apart.
  - name: gathered_doubts
    description: One row for each kind of doubt, worst first.
  - name: projection
    description: The engine's result for every scenario. `part` tells cells, moves and notes apart.
  - name: stg_model_life_tables
    description: The rows of model_life_tables.csv, if there is one.
  - name: logistic_curves
    description: The fitted path of life expectancy, by scenario, sex and year.
  - name: logistic_nation
    description: The root's death rates, blended to each year's life expectancy.
  - name: stg_headship
    description: The rows of the headship table that are about the build's regions.
  - name: stg_household_sizes
    description: The rows of the household_sizes table that are about the build's regions.
  - name: stg_projections
    description: The rows of the supplied projections. `topic` is their name.
  - name: stg_defaults
    description: The default settings, as the scenario `observed`.
  - name: stg_world_zones
    description: The rows of world_zones.csv, if there is one.
  - name: stg_years_lived
    description: The rows of years_lived.csv, if there is one.
  - name: stg_limit_life_table
    description: The rows of limit_life_table.csv, if there is one.
  - name: lee_carter_nation
    description: The root's death rates under Lee and Carter's model.
  - name: heligman_pollard_tables
    description: The fitted first table and the final one, by scenario, sex and age.
  - name: regressed_moves_indices
    description: Each region's index of moves by sex and year, with its fit.
  - name: coherent_nation
    description: The root's death rates under one trend for both sexes.
  - name: simulation
    description: Quantiles of simulated paths. `measure` tells population, households and life expectancy apart.
  - name: stg_backtests
    description: The forecasts that `cohortes backtest` made from past years. Empty in other builds.
