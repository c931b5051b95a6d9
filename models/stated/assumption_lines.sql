-- A series runs straight from the last observed value through its points, and then stays flat.
-- With no observed value it starts flat too.
{% set series = 'scenario, parameter, component, measure, region, sex, origin, age_from, age_to' %}
{% set series = series ~ ', detail' %}

with foreigners as (
    select nullif(fsum(population), 0) as people
    from {{ ref('cohortes', 'base_population') }}
    where origin = 'foreign' and region in (select region from {{ ref('cohortes', 'stg_build') }})
),

stated as (
    select {{ series }}, year, value, is_vertex
    from {{ ref('cohortes', 'stg_assumptions') }}
    where span = 'series'
    union all
    select
        scenario, 'naturalisation_share' as parameter, component, 'proportion' as measure, region,
        sex, origin, age_from, age_to, detail, base_year as year,
        coalesce(value / people, 0) as value, is_vertex
    from {{ ref('cohortes', 'stg_assumptions') }} as stg_assumptions
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    cross join foreigners
    where stg_assumptions.parameter = 'first_year_naturalisations'
),

last_year as (
    select 'observed' as scenario, base_year - 1 as year, stated.region, sex, stated.origin
    from stated
    cross join {{ ref('cohortes', 'stg_build') }}
),

last_observed as (
    select * exclude (scenario, year)
    from ({{ measured('last_year', ref('cohortes', 'observed_counts')) }})
    union all by name
    select
        'population' as component, 'capacity' as measure, region, 'all' as sex, 'all' as origin,
        fsum(population) as measured
    from {{ ref('cohortes', 'base_population') }}
    where region in (select region from stated)
    group by region
),

starts as (
    select
        {{ series }},
        {{ last_observed_year() }} as start_year,
        case measure
            when 'factor' then 1
            -- The last rate differs by cell, and `start_weight` brings it in.
            when 'rate' then 0
            else coalesce(any_value(measured), arg_min(value, stated.year))
        end as start_value
    from stated
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    left join last_observed using (component, measure, region, sex, origin)
    group by {{ series }}, base_year
    having start_year < min(stated.year)
),

points as (
    select
        {{ series }},
        start_year as year,
        start_value as value,
        false as is_vertex,
        true as is_start
    from starts
    union all
    select *, false as is_start from stated
)

{{ lines_between('points', series) }}
