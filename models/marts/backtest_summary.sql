select
    scenario, level, horizon, count(*) as forecasts,
    median(abs(error_pct)) as median_error_pct,
    quantile_cont(abs(error_pct), 0.9) as p90_error_pct,
    favg(error_pct) as bias_pct,
    median(age_sex_error_pct) as age_sex_error_pct,
    avg(in_80::integer) as coverage_80,
    avg(in_95::integer) as coverage_95,
    median(width_80_pct) as width_80_pct,
    median(width_95_pct) as width_95_pct
    {%- for cause in ['births', 'deaths', 'migration'] %},
    {{ rate(
        'abs(from_%s) / observed' % cause,
        '(abs(from_births) + abs(from_deaths) + abs(from_migration)) / observed'
    ) }} as share_from_{{ cause }}
    {%- endfor %}
from {{ ref('backtest_errors') }}
inner join {{ ref('regions') }} using (region)
group by all
