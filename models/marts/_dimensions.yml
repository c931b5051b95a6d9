models:
  - name: regions
    description: >-
      The tree of regions under the root of the build. One row per region.
    data_tests:
      - has_key: {arguments: {key: [region]}}
    columns:
      - {name: region, data_type: varchar, description: "Code, as text."}
      - {name: name, data_type: varchar, description: "Name, or the code where none was given."}
      - name: parent
        data_type: varchar
        description: Code of the region above; null for the root.
      - {name: level, data_type: integer, description: "Steps from the root, which is 0."}
      - {name: is_finest, data_type: boolean, description: Whether no region lies under it.}

  - name: region_ancestors
    description: >-
      Each region with itself and with every region above it. Join a table of counts to it, and
      group by `ancestor`, to sum to any level.
    columns:
      - {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - {name: ancestor, data_type: varchar, description: "The region itself, or one that holds it."}
      - {name: ancestor_level, data_type: integer, description: "Its steps from the root, which is 0."}

  - name: scenarios
    description: >-
      The scenarios of the build, with what they inherit filled in. One row per scenario.
    data_tests:
      - has_key: {arguments: {key: [scenario]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - {name: based_on, data_type: varchar, description: The scenario that it inherits from.}
      - {name: description, data_type: varchar, description: "What it assumes, in words."}
      - {name: region, data_type: varchar, description: Code of the root.}
      - {name: base_year, data_type: integer, description: It starts from 1 January of this year.}
      - {name: years, data_type: integer, description: Years for which the root is projected.}
      - name: regional_years
        data_type: integer
        description: Years for which the regions are projected.
      - {name: fertility_method, data_type: varchar, description: The method for fertility.}
      - {name: mortality_method, data_type: varchar, description: The method for mortality.}
      - {name: immigration_method, data_type: varchar, description: The method for immigration.}
      - {name: emigration_method, data_type: varchar, description: The method for emigration.}
      - {name: moves_method, data_type: varchar, description: The method for moves.}
      - {name: headship_method, data_type: varchar, description: The method for households.}
      - {name: projection, data_type: varchar, description: The supplied projection that it follows.}

  - name: assumptions
    description: >-
      The points and settings of each scenario, inherited and default ones included.
    columns:
      - *scenario
      - {name: parameter, data_type: varchar, description: What is stated.}
      - name: year
        data_type: integer
        description: Year in which the value is reached; null for a setting.
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - {name: sex, data_type: varchar, description: "`female`, `male` or `all`."}
      - {name: origin, data_type: varchar, description: "`native`, `foreign` or `all`."}
      - {name: age_from, data_type: integer, description: Youngest age that it is about.}
      - {name: age_to, data_type: integer, description: Oldest age that it is about; 100 is open.}
      - {name: detail, data_type: varchar, description: The zone or destination that it is about.}
      - {name: is_vertex, data_type: boolean, description: Whether the path is a parabola flat here.}
      - {name: value, data_type: double, description: In the parameter's unit.}
      - name: stated_by
        data_type: varchar
        description: The scenario that states it; null for a default.
      - name: change
        data_type: varchar
        description: "`add` or `multiply` where the value changes the scenario's path; null for a level."

  - name: assumption_paths
    description: >-
      Each stated assumption in every projected year, as the engine was asked to meet it.
    data_tests:
      - has_key: {arguments: {key: [scenario, parameter, year, region, sex, origin]}}
      - is_sound:
          arguments:
            columns: []
            signed: [value]
    columns:
      - *scenario
      - {name: parameter, data_type: varchar, description: What is stated.}
      - &year {name: year, data_type: integer, description: Calendar year. A stock is that of 1 January.}
      - *region
      - {name: sex, data_type: varchar, description: "`female`, `male` or `all`."}
      - {name: origin, data_type: varchar, description: "`native`, `foreign` or `all`."}
      - name: value
        data_type: double
        description: "The value, times any factor on the same people. Of a change, the level that it comes to."
      - name: is_binding
        data_type: boolean
        description: False where a factor, a supplied projection or a change then changes it.

  - name: notes
    description: >-
      Whatever was estimated, borrowed, capped, ignored or replaced by a fallback.
    columns:
      - *scenario
      - {name: topic, data_type: varchar, description: The table or stage that it concerns.}
      - name: kind
        data_type: varchar
        description: "estimated, borrowed, reconciled, fallback, capped, ignored or synthetic."
      - {name: note, data_type: varchar, description: "What was done, and in which years."}

  - name: warnings
    description: >-
      What should make a reader doubt a result. Like cases are one row, which tells the worst.
    columns:
      - {name: rank, data_type: integer, description: 1 has the largest likely effect on the projection.}
      - *scenario
      - *region
      - *year
      - name: topic
        data_type: varchar
        description: "`break`, `unexplained`, or the table that it concerns."
      - {name: figure, data_type: double, description: The figure that the message is about.}
      - {name: message, data_type: varchar, description: "What is doubtful, and where else."}

  - name: thresholds
    description: >-
      The figures of judgement with which the data was checked, the accounts were completed and the
      warnings were raised. One row per figure.
    data_tests:
      - has_key: {arguments: {key: [name]}}
    columns:
      - {name: name, data_type: varchar, description: What the code and the manual call it.}
      - {name: value, data_type: double, description: "The figure, in the unit that its reason gives."}
      - {name: reason, data_type: varchar, description: "What it decides, and why it has this value."}

  - name: release
    description: >-
      What was built. One row.
    columns:
      - {name: dataset, data_type: varchar, description: Name of the data set.}
      - {name: region, data_type: varchar, description: Code of the root.}
      - name: base_year
        data_type: integer
        description: Projections start from 1 January of this year.
      - name: origin
        data_type: varchar
        description: "`birthplace` or `nationality`; null without origin."
      - {name: is_synthetic, data_type: boolean, description: Whether the data is made up.}
      - {name: credit, data_type: varchar, description: The sources of the data.}
      - {name: format_version, data_type: integer, description: Version of the release format.}
      - name: reference_date
        data_type: varchar
        description: "The month and day of the stocks, as `01-01`. A year's flows run from it."

  - name: region_names
    description: Each region's name, beside the names of those that hold it.
    data_tests:
      - has_key: {arguments: {key: [region]}}
    columns:
      - {name: region, data_type: varchar, description: Code of the region.}
      - {name: name, data_type: varchar, description: Its name.}
      - {name: level, data_type: integer, description: "0 for the root."}
      - {name: is_finest, data_type: boolean, description: It has no region under it.}
      - {name: level_1_name, data_type: varchar, description: "Its region of level 1; null below its own."}
      - {name: level_2_name, data_type: varchar, description: "Its region of level 2; null below its own."}
      - {name: level_3_name, data_type: varchar, description: "Its region of level 3; null below its own."}
      - {name: level_4_name, data_type: varchar, description: "Its region of level 4; null below its own."}
      - {name: level_5_name, data_type: varchar, description: "Its region of level 5; null below its own."}
      - {name: root_name, data_type: varchar, description: The root's name.}
