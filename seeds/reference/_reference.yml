seeds:
  - name: standard_schedules
    description: >-
      A generic low-mortality, late-fertility population, for where the data gives no shape. Deaths
      are infant mortality, a constant and Kannisto's logistic. Migration is a Rogers-Castro curve
      with its peak at 26, and fertility a bell around 31. Each of those two sums to 1.
    config:
      column_types:
        age: integer
        female_death_rate: double
        male_death_rate: double
        migration_share: double
        fertility_share: double
        boys_share: double
  - name: threshold_values
    description: The figures of judgement of the accounts and of the warnings. Python reads them too.
    config:
      column_types:
        name: varchar
        value: double
        reason: varchar
  - name: smoothing_kernels
    description: What each kernel does with the oldest ages, and the reach of its moving averages.
    config:
      column_types:
        kernel: varchar
        tail: varchar
        first_reach: integer
        second_reach: integer
        third_reach: integer
  - name: standard_headship
    description: Generic heads per person, as the shape of counted households that have no survey.
    config:
      column_types:
        age_from: integer
        age_to: integer
        rate: double
