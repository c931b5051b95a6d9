select scenario as method, horizon, size_from, round(median_error_pct, 1) as median_error_pct
from backtest_by_size
order by all
