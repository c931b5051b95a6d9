-- Each stated assumption about the population, in each year that it applies to.
{% set series = 'scenario, parameter, component, measure, region, sex, origin' %}

with years as (
    select
        scenario, base_year + regional_years as first_national_year,
        unnest(range(base_year, base_year + years))::integer as year
    from {{ ref('cohortes', 'stg_scenarios') }}
),

rounded as (
    select distinct
        scenario, stated.parameter, stated.region, stated.sex, stated.origin,
        setting.value as reach
    from {{ ref('cohortes', 'stg_assumptions') }} as stated
    inner join {{ ref('cohortes', 'stg_assumptions') }} as setting using (scenario)
    where
        stated.parameter in ('immigration', 'emigration')
        and setting.parameter = 'migration_joint_years' and setting.value > 0
        and stated.generation <= setting.generation
),

on_lines as (
    -- A total on 1 January is reached in the year before.
    select {{ series }}, year - (component = 'population')::integer as year, value
    from {{ ref('cohortes', 'assumption_values') }}
    where
        component not in ('headship', 'dwellings', 'derived', 'labour')
        and measure not in ('abroad', 'rest')
),

corners as (
    -- The setting rounds the series stated with it or before it, between two long stretches.
    select
        {{ series }}, later.from_year as corner_year, reach,
        earlier.slope - later.slope as bend
    from {{ ref('cohortes', 'assumption_lines') }} as later
    inner join {{ ref('cohortes', 'assumption_lines') }} as earlier using ({{ series }})
    inner join rounded using (scenario, parameter, region, sex, origin)
    where
        earlier.to_year = later.from_year
        and least(earlier.to_year - earlier.from_year, later.to_year - later.from_year) > reach
        and later.to_year is not null
        and not (earlier.starts_flat or later.starts_flat or later.ends_flat)
),

with_corners as (
    -- Near a corner the two lines are blended, the earlier giving way steadily to the later.
    select
        {{ series }}, year,
        if(
            measure in ('net', 'capacity'), value,
            greatest(value + coalesce(fsum(bend * lift), 0), 0)
        ) as value
    from (
        select
            *,
            abs(year - corner_year) as distance,
            distance * greatest(reach - distance, 0) / (2 * reach) as lift
        from on_lines
        left join corners using ({{ series }})
    )
    group by {{ series }}, year, value
),

single_years as (
    select {{ series }}, year, value
    from {{ ref('cohortes', 'stg_assumptions') }}
    where span = 'single_year'
),

together as (
    select *, false as is_single_year from with_corners
    union all
    select *, true as is_single_year from single_years
)

select together.*
from together
inner join years using (scenario, year)
where
    year < first_national_year
    or (
        component not in ('moves', 'housing', 'jobs')
        and region in (select region from {{ ref('cohortes', 'stg_build') }})
    )
