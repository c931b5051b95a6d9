-- The changes that the engine makes, in layers: each acts on the result of the one before. A
-- scenario's come after its parent's, and its factors before its other changes.
with changes as (
    -- A total on 1 January is reached in the year before.
    select * replace (year - (component = 'population')::integer as year)
    from {{ ref('cohortes', 'change_values') }}
    where component not in ('headship', 'dwellings', 'derived', 'labour')
),

factors as (
    select scenario, parameter, year, region, sex, origin, value as factor
    from {{ ref('cohortes', 'assumption_series') }}
    where measure = 'factor'
)

select
    scenario, parameter, component, measure, year, changes.region, sex, changes.origin,
    2 * generation + (measure <> 'factor')::integer as layer,
    -- The rates already have any stated factor in them, so what is added to it is a share of it.
    scale, shift / coalesce(nullif(factor, 0), 1) as shift, low, high,
    0::double as value, false as yields
from changes
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
left join factors using (scenario, parameter, year, region, sex, origin)
where
    year >= base_year and year < base_year + years
    and (
        year < base_year + regional_years
        or component not in ('moves', 'housing', 'jobs')
        and changes.region in (select region from {{ ref('cohortes', 'stg_build') }})
    )
