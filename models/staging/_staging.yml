models:
  - name: build_regions
    description: The tree under the root of the build. One row per region.
  - name: tree_holders
    description: One row per region of the data set and region that holds it, itself included.
  - name: region_holders
    description: One row per region of the build and region that holds it, itself included.
  - name: move_pools
    description: For each finest region, the region that stands for it in pairs of moves.
  - name: pool_holders
    description: The rows of `region_holders` for the regions between which moves are counted.
  - name: scenario_regions
    description: One row per scenario and region that it needs rates for, with their last year.
  - name: smoothing_weights
    description: For each age, the weight of every age in its smoothed migration.
  - name: stg_regions
    description: The whole tree, with the pool in which each finest region's moves are counted.
  - name: stg_observations
    description: >-
      Every row of the stocks and flows, whatever its grain. A null dimension is a total over it.
      In a backtest, the rows from after its start are left out.
  - name: stg_headship
    description: The rows of `headship` that are about the build's regions.
  - name: stg_household_sizes
    description: The rows of `household_sizes` that are about the build's regions.
  - name: stg_households
    description: Counted households, of the build's regions.
  - name: stg_parts
    description: The given parts of the population, of the build's regions.
  - name: stg_standards
    description: The standard schedules, for both sexes together.
