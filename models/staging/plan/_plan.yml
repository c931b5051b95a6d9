# The plan is made in Python, as `cohortes check` needs it without dbt, and as each step of a
# scenario's inheritance can end in a fault that names a line of assumptions.csv.
models:
  - name: stg_build
    description: One row, with the data set's name and the root, base year and kind of origin of the build.
  - name: stg_scenarios
    description: The chosen scenarios, with a column for each method and each setting.
  - name: stg_assumptions
    description: The levels and settings of the chosen scenarios, after inheritance.
  - name: stg_changes
    description: The rows that add to or multiply a scenario's paths, after inheritance.
  - name: stg_defaults
    description: The default settings, as the scenario `observed`.
  - name: stg_notes
    description: What was noted while the data set was read.
  - name: stg_input_doubts
    description: The files that were not read, and the inputs that end years before the base year.
  - name: stg_backtests
    description: The forecasts that `cohortes backtest` made from past years. Empty in other builds.
  - name: stg_resources
    description: The threads, the memory and the batches of years of this run. No result depends on them.
