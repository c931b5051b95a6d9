-- Residents of households × coverage × headship rate.
{% set place = 'scenario, is_national, region, year' %}
{% set figures = ['households', 'dwellings', 'at_held_rates'] %}

with residents as (
    select
        {{ place }}, origin, age_from, fsum(population) as population,
        greatest(fsum(in_households), 0) as in_households
    from {{ ref('cohortes', 'household_residents') }}
    inner join {{ ref('cohortes', 'headship_groups') }} using (scenario)
    where age between age_from and age_to
    group by all
    union all
    select {{ place }}, origin, age_from, population, in_households
    from {{ ref('cohortes', 'past_headship') }}
    where scenario = 'observed'
),

rated_residents as (
    select *, in_households * coverage as covered
    from residents
    inner join {{ ref('cohortes', 'assumed_headship') }}
        using (scenario, region, year, origin, age_from)
),

by_size as (
    select {{ place }}, fsum(households) as total
    from {{ ref('cohortes', 'propensity_households') }}
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where headship_method = 'propensity'
    group by all
),

scales as (
    -- Counted households set the level, and the propensities then only its change.
    select
        {{ place }}, total / nullif(fsum(covered * method_rate), 0) as unlinked_scale,
        unlinked_scale / if(
            scenario in (select scenario from {{ ref('cohortes', 'household_levels') }}),
            first(unlinked_scale) over (partition by scenario, is_national, region order by year), 1
        ) as scale
    from rated_residents
    inner join by_size using ({{ place }})
    group by {{ place }}, total
),

counted as (
    select
        {{ place }}, origin, age_from, age_to, population, headship_rate,
        covered * headship_rate * coalesce(scale, 1) as households,
        households / occupancy as dwellings,
        covered * if(scale is null, last_rate, method_rate * scale) as at_held_rates
    from rated_residents
    left join scales using ({{ place }})
)

{{ with_root_linked('counted', ['origin', 'age_from'], figures) }}
