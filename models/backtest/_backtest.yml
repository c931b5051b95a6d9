models:
  - name: hamilton_perry
    description: The baseline of cohort change ratios, by region, years ahead, sex and five-year group.
  - name: scored_forecasts
    description: Each forecast of a backtest beside the count that followed.
  - name: backtest_forecasts
    description: Each scenario's and baseline's forecast from this base year, by region and year.
