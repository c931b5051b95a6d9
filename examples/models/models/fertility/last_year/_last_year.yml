models:
  - name: fertility__last_year
    description: The last observed year's fertility rates, times a recovery.
