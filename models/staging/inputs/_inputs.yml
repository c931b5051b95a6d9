models:
  - name: stg_build
    description: >-
      The data set's name, and the root, base year and kind of origin of the build.
  - name: stg_regions
    description: >-
      The whole tree of regions.csv, with the pool in which each finest region's moves are counted.
  - name: stg_observations
    description: >-
      Every row of the stock and flow files, typed. A null dimension is a total over it.
  - name: stg_region_changes
    description: >-
      The rows of region_changes.csv.
  - name: stg_breaks
    description: >-
      The rows of breaks.csv.
  - name: stg_headship
    description: >-
      The rows of the table `headship` that are about the build's regions.
  - name: stg_household_sizes
    description: >-
      The rows of the table `household_sizes` that are about the build's regions.
  - name: stg_model_life_tables
    description: >-
      The rows of model_life_tables.csv.
  - name: stg_limit_life_table
    description: >-
      The rows of limit_life_table.csv.
  - name: stg_world_zones
    description: >-
      The rows of world_zones.csv.
  - name: stg_years_lived
    description: >-
      The rows of years_lived.csv.
  - name: stg_defaults
    description: >-
      The default settings, as the scenario `observed`.
  - name: stg_scenarios
    description: >-
      The chosen scenarios, with a column for each method and each setting.
  - name: stg_assumptions
    description: >-
      The assumptions of the chosen scenarios, after inheritance.
  - name: stg_projections
    description: >-
      The rows of the files in projections/. `topic` is their name.
  - name: stg_input_doubts
    description: >-
      The files that were not read, and the inputs that end years before the base year.
  - name: stg_notes
    description: >-
      What was noted while the data set was read.
  - name: stg_backtests
    description: >-
      The forecasts that `cohortes backtest` made from past years. Empty in other builds.
  - name: stg_standards
    description: >-
      The standard schedules, for both sexes together.
  - name: stg_households
    description: Counted households, of the build's regions.
  - name: stg_parts
    description: The given parts of the population, of the build's regions.
  - name: stg_supplied
    description: >-
      The rows of the folders in supplied/. Probabilities of dying are rates here.
