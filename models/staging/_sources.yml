sources:
  - name: inputs
    description: >-
      The data set, checked and written as plain tables before dbt starts. A table that the data set
      lacks is empty. Whatever follows from no table tagged `chosen` depends on the data alone.
    tables:
      - name: build
        description: >-
          The data set's name, and the root, base year and kind of origin of the build.
      - name: regions
        description: >-
          The whole tree of regions.csv, with the pool in which each finest region's moves are counted.
      - name: observations
        description: >-
          Every row of the stock and flow files, typed. A null dimension is a total over it.
      - name: region_changes
        description: >-
          The rows of region_changes.csv.
      - name: breaks
        description: >-
          The rows of breaks.csv.
      - name: headship
        description: >-
          The rows of the table `headship`.
      - name: household_sizes
        description: >-
          The rows of the table `household_sizes`.
      - name: households
        description: >-
          The rows of the table `households`.
      - name: parts
        description: >-
          The rows of `collective` and of the files in derived/, each with its measure.
      - name: model_life_tables
        description: >-
          The rows of model_life_tables.csv.
      - name: limit_life_table
        description: >-
          The rows of limit_life_table.csv.
      - name: world_zones
        description: >-
          The rows of world_zones.csv.
      - name: years_lived
        description: >-
          The rows of years_lived.csv.
      - name: defaults
        description: >-
          The default settings, as the scenario `observed`.
      - name: scenarios
        description: >-
          The chosen scenarios, with a column for each method and each setting.
        config: {tags: [chosen]}
      - name: assumptions
        description: >-
          The assumptions of the chosen scenarios, after inheritance.
        config: {tags: [chosen]}
      - name: projections
        description: >-
          The rows of the files in projections/. `topic` is their name.
        config: {tags: [chosen]}
      - name: supplied
        description: >-
          The rows of the folders in supplied/. Probabilities of dying are rates here.
        config: {tags: [chosen]}
      - name: notes
        description: >-
          What was noted while the data set was read.
        config: {tags: [chosen]}
      - name: input_doubts
        description: >-
          The files that were not read, and the inputs that end years before the base year.
        config: {tags: [chosen]}
      - name: backtests
        description: >-
          The forecasts that `cohortes backtest` made from past years. Empty in other builds.
        config: {tags: [chosen]}
      - name: resources
        description: >-
          The threads, the memory and the batches of years of this run. No result depends on them.
