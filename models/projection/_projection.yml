models:
  - name: met_targets
    description: The stated levels, and those that changes came to, with whether the results meet them.
  - name: added_flows
    description: What a constraint added to each flow. One row per scenario, region, year and flow.
  - name: projected_cells
    description: The future, with the columns of `observed_cells`.
  - name: projected_parents
    description: The projected cells of the regions between the root and the finest.
  - name: projected_counts
    description: The projected cells for every region at every level, with their exposure.
  - name: cells
    description: Observed and projected cells.
  - name: counts
    description: Observed and projected counts of every region at every level.
  - name: moves_at_every_level
    description: Moves by level and pair of regions; a region paired with itself has its inner moves.
  - name: age_structure
    description: Each region's population on 1 January, by broad group.
  - name: yearly_flows
    description: Each region's events and exposure in a year.
  - name: assumption_results
    description: Each binding level, with the value that the projection gives it.
  - name: past_fertility_by_order
    description: Observed and backcast rates by region, year, age and order.
  - name: future_fertility_by_order
    description: Projected rates by scenario, region, year, age and order.
  - name: finest_flows
    description: The cells that have flows, at the finest level that each scenario and year has.
  - name: projected_age_structure
    description: Each region's projected population on 1 January, by broad group.
  - name: projected_vital_measures
    description: Each region's projected events, fertility and life expectancy in a year.
  - name: vital_measures
    description: Observed and projected events, fertility and life expectancy.
  - name: projection
    description: >-
      The engine's result for every scenario. `part` tells cells, moves, notes and faults apart, and
      what the tests of factors and of supplied tables compare them with.
  - name: derived_cells
    description: The persons in each part, for the finest regions and the root.
  - name: all_moves
    description: Observed and projected moves, by pair of finest regions or pools.
  - name: age_specific_fertility
    description: Observed and projected fertility rates of every region, by origin and age.
