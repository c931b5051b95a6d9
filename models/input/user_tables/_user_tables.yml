models:
  - name: user_tables
    description: >-
      The models and seeds that the vars name, as text. One row per table and column, and one per
      option.
  - name: checked_user_tables
    description: >-
      Those tables, checked and typed by the readers of a data set's files, and the plan of the build.
      One row, with a list of rows for each table, and the list `faults`.
