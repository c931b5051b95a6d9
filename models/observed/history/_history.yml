models:
  - name: history
    description: The counts of the years before the base year, as methods read them.
  - name: history_basis
    description: For each region and past year, whose counts stand for it, and at what weight.
  - name: window_starts
    description: For each region, the first year that each component's windows may use.
  - name: longest_lags
    description: The most years that fits of fertility and of mortality can leave out. One row.
  - name: shock_windows
    description: For each scenario and component whose rates are held, the shock years in its window.
  - name: steadied_events
    description: The root's births and deaths, blended with a smooth schedule where they are few.
  - name: sharp_ages
    description: The ages at which a flow has a peak that returns year after year.
  - name: shock_years
    description: The root's past years whose mortality or net migration lies far outside its trend.
  - name: recent_net_moves
    description: Mean net moves in the window, as people and per person, by scenario and region.
