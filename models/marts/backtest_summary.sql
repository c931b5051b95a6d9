{% set all_causes = '(abs(from_births) + abs(from_deaths) + abs(from_migration)) / observed' %}

select
    scenario, level, horizon, count(*) as forecasts,
    median(abs(error_pct)) as median_error_pct,
    quantile_cont(abs(error_pct), 0.9) as p90_error_pct,
    favg(error_pct) as bias_pct,
    median(age_sex_error_pct) as age_sex_error_pct,
    avg(in_80::integer) as coverage_80,
    avg(in_95::integer) as coverage_95,
    median(width_80_pct) as width_80_pct,
    median(width_95_pct) as width_95_pct,
    {{ rate('abs(from_births) / observed', all_causes) }} as share_from_births,
    {{ rate('abs(from_deaths) / observed', all_causes) }} as share_from_deaths,
    {{ rate('abs(from_migration) / observed', all_causes) }} as share_from_migration,
    favg(interval_score_pct) as interval_score_pct
from {{ ref('cohortes', 'scored_forecasts') }}
inner join {{ ref('cohortes', 'build_regions') }} using (region)
group by all
