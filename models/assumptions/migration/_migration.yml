models:
  - name: immigration__constant
    description: Recent arrivals, held.
  - name: emigration__constant
    description: Recent emigration rates, held.
  - name: moves__constant
    description: Recent rates of moving, held.
  - name: assumed_immigration
    description: Arrivals by scenario, region, year, sex, origin and cohort.
    data_tests:
      - is_sound: {arguments: {columns: [immigrants]}}
  - name: assumed_emigration
    description: Emigration rates by scenario, region, year, sex, origin and cohort.
    data_tests:
      - is_sound: {arguments: {columns: [rate]}}
  - name: assumed_moves
    description: Rates of moving to any other region, by scenario, region, year, sex, origin and cohort.
    data_tests:
      - is_sound: {arguments: {columns: [rate]}}
  - name: assumed_destinations
    description: Destination shares by scenario, pair of regions and class of sex, origin and age.
    columns:
      - name: share
        data_tests:
          - sums_to_one: {arguments: {per: [scenario, from_region, sex, origin, age_from]}}
  - name: assumed_arrivals
    description: Recent moves into each region that is pooled with others, by scenario.
  - name: assumed_naturalisation
    description: Foreigners' naturalisation rates by scenario, region, year, sex and cohort.
  - name: recent_migration
    description: Recent arrivals and rates of leaving, by region, sex, origin and cohort.
  - name: immigration__shares
    description: Arrivals shared by smoothed mean shares of sex, age and region.
  - name: emigration__calendar
    description: Emigration as index × regional differential × calendar.
  - name: moves__calendar
    description: Moves as index × sex differential × calendar.
  - name: emigration_sex_shares
    description: Each sex's share of departures, by scenario and origin.
  - name: immigration__provincial
    description: Arrivals shared by region, and then by each region's own ages.
  - name: immigration__world_zones
    description: Arrivals as constant rates on the populations of world zones.
  - name: immigration__sources
    description: Arrivals by source × calendar × territorial matrix.
  - name: zone_growth
    description: The zones' weighted growth by scenario, year, sex and age.
  - name: expected_immigration
    description: Arrivals by scenario, region, year, sex and origin, before the engine runs.
  - name: return_emigration
    description: Foreigners' departures in each year, from earlier arrivals.
  - name: emigration__returns
    description: Emigration calendars at converging regional ratios.
  - name: emigration__pooled
    description: The pooled window's smoothed emigration rates.
  - name: emigration__double_average
    description: Emigration as index × double seven-term calendar.
  - name: moves__double_average
    description: Moves as index × double seven-term calendar.
  - name: moves__regression
    description: Moves as a regressed index × calendar.
  - name: moves_regression_inputs
    description: Indices of moves and foreign arrivals, by scenario, region, year and sex.
  - name: observed_destinations
    description: Recent weights of each destination, by scenario, region left and class.
  - name: immigration__reverting
    description: Arrivals under net migration that reverts to its long-run level.
  - name: emigration__reverting
    description: Emigration rates under net migration that reverts to its long-run level.
  - name: moves__shrunk
    description: Recent rates of moving, shrunk toward the parent region's.
  - name: net_migration_paths
    description: Net migration per person, by scenario, region and year.
  - name: migration_patterns
    description: Recent rates by scenario, flow, region, sex, origin and cohort.
  - name: reverting_factors
    description: What multiplies arrivals and divides departures, by scenario, region and year.
