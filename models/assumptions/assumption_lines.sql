-- A series runs straight from the last observed value through its points, and then stays flat.
{% set series = 'scenario, parameter, component, measure, region, sex, origin' %}

with stated as (
    select {{ series }}, year, value
    from {{ ref('stg_assumptions') }}
    where span = 'series'
),

last_year as (
    select 'observed' as scenario, base_year - 1 as year, stated.region, sex, stated.origin
    from stated
    cross join {{ ref('stg_build') }}
),

last_observed as (
    select * exclude (scenario, year)
    from ({{ measured('last_year', ref('observed_counts')) }})
),

starts as (
    select
        {{ series }}, base_year - 1 as year,
        if(measure = 'factor', 1, coalesce(any_value(measured), arg_min(value, stated.year)))
            as value
    from stated
    inner join {{ ref('stg_scenarios') }} using (scenario)
    left join last_observed using (component, measure, region, sex, origin)
    group by {{ series }}, base_year
),

points as (
    select * from starts
    union all
    select * from stated
)

select
    {{ series }}, year as from_year, value as from_value,
    lead(year) over along as to_year,
    coalesce((lead(value) over along - value) / (to_year - year), 0) as slope
from points
window along as (partition by {{ series }} order by year)
