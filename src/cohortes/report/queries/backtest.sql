select
    scenario as method, level, horizon, round(median_error_pct, 2) as median_error_pct,
    round(100 * coverage_80) as in_80_pct, round(100 * coverage_95) as in_95_pct
from backtest_summary
order by all
