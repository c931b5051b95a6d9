-- The propensities' sizes, brought to the scenario's households and the people who live in them.
{% set place = 'scenario, is_national, region, year' %}

with expected as (
    select
        {{ place }}, household_size, propensities.households, demand.households as total,
        household_population as people
    from {{ ref('propensity_households') }} as propensities
    inner join {{ ref('housing_demand') }} as demand using (scenario, region, year)
),

own as (
    {{ resized('expected') }}
),

linked as (
    {{ with_root_linked('own', ['household_size'], ['households']) }}
)

select * from ({{ resized('linked') }})
