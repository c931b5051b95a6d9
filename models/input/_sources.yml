# What the command loads before dbt starts. In another project these are disabled, and the vars
# name the tables.
sources:
  - name: files
    description: >-
      The data set's files, checked and typed. A table that it lacks is empty. The models of this
      folder describe the columns. Whatever follows from no table tagged `chosen` depends on the
      data alone, and is kept for the next build.
    schema: cohortes_files
    tables:
      - name: regions
      - name: population
      - name: births
      - name: deaths
      - name: immigration
      - name: emigration
      - name: net_migration
      - name: naturalisations
      - name: unregistered_emigration
      - name: moves
      - name: region_changes
      - name: breaks
      - name: headship
      - name: household_sizes
      - name: households
      - name: parts
      - {name: projections, config: {tags: [chosen]}}
      - {name: supplied, config: {tags: [chosen]}}
      - name: model_life_tables
      - name: limit_life_table
      - name: world_zones
      - name: years_lived

  - name: plan
    description: The options of the build, and its scenarios. models/staging/plan describes each table.
    schema: cohortes_plan
    tables:
      - name: build
      - name: move_pools
      - name: defaults
      - name: resources
      - {name: scenarios, config: {tags: [chosen]}}
      - {name: assumptions, config: {tags: [chosen]}}
      - {name: changes, config: {tags: [chosen]}}
      - {name: notes, config: {tags: [chosen]}}
      - {name: input_doubts, config: {tags: [chosen]}}
      - {name: backtests, config: {tags: [chosen]}}
