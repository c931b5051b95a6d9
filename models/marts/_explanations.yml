models:
  - name: adjustments
    description: >-
      What following a supplied projection added to each component. One row per scenario, region, year
      and component, for the scenarios that follow one.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, component]}}
      - is_sound: {arguments: {columns: [], signed: [people]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: The scenario.}
      - &region {name: region, data_type: varchar, description: "Code of the region, at any level; see `regions`."}
      - {name: year, data_type: integer, description: Calendar year of the flow.}
      - {name: component, data_type: varchar, description: "`births`, `deaths`, `immigration` or `emigration`."}
      - name: people
        data_type: double
        description: >-
          The flow, less what the scenario's own rates would give of the same people. Fewer deaths are negative.

  - name: growth_causes
    description: >-
      The growth since the base year, split by cause as Bongaarts and Bulatao (1999) do. One row per
      scenario, region and 1 January. The five causes add up to the growth.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year]}}
    columns:
      - *scenario
      - *region
      - {name: year, data_type: integer, description: The growth is up to 1 January of this year.}
      - name: momentum
        data_type: double
        description: >-
          People due to the age structure: the growth with fertility at replacement, the first year's
          mortality and no migration.
      - {name: fertility, data_type: double, description: People due to fertility above or below replacement.}
      - {name: mortality, data_type: double, description: People due to the change in mortality since the first year.}
      - name: external_migration
        data_type: double
        description: People due to migration with abroad, the migrants' descendants included.
      - name: internal_migration
        data_type: double
        description: People due to moves between regions, the movers' descendants included. 0 in the root.
