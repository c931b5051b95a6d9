-- A place's size is that of the base year: its later size depends on the error.
with sized as (
    select errors.*, (10 ** floor(log10(greatest(population, 1))))::bigint as size_from
    from {{ ref('cohortes', 'scored_forecasts') }} as errors
    inner join {{ ref('cohortes', 'build_regions') }} using (region)
    inner join {{ ref('cohortes', 'observed_age_structure') }} as stocks
        on errors.region = stocks.region and base_year = stocks.year
    where is_finest
)

select
    scenario, horizon, size_from, count(*) as forecasts, median(abs(error_pct)) as median_error_pct,
    median(error_pct) as median_bias_pct, avg(in_80::integer) as coverage_80
from sized
group by all
