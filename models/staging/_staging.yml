models:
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
