-- The finest level's two best, at five and ten years or as near as the data goes.
select horizon, scenario as method, round(median_error_pct, 2) as median_error_pct
from (
    select * from backtest_summary
    qualify
        level = max(level) over ()
        and horizon in (
            coalesce(max(horizon) filter (where horizon <= 5) over (), min(horizon) over ()), 10
        )
)
qualify row_number() over (partition by horizon order by median_error_pct, scenario) <= 2
order by 1, 3, 2
