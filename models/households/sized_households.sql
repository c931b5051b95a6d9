-- At held headship rates, those who live alone follow from sex and age, and the other households
-- make room for everyone else: more children mean larger families, and no fewer people alone. Any
-- change in headship then moves all sizes.
{% set place = 'scenario, is_national, region, year' %}

with totals as (
    select
        {{ place }}, fsum(cells.households) as total, fsum(at_held_rates) as held,
        any_value(household_population) as people
    from {{ ref('cohortes', 'household_cells') }} as cells
    inner join {{ ref('cohortes', 'household_population') }} using (scenario, region, year)
    group by all
),

expected as (
    -- Every size is scaled alike to the number of households in the base year.
    select *, held / nullif(fsum(households) over (partition by {{ place }}), 0) as scale
    from {{ ref('cohortes', 'propensity_households') }}
    inner join totals using ({{ place }})
),

alone as (
    select
        {{ place }}, household_size,
        least(
            households
            * first(scale) over (partition by scenario, is_national, region order by year),
            held
        ) as households
    from expected
    where household_size = 1
),

shared as (
    select
        {{ place }}, sizes.household_size, sizes.households, held - alone.households as total,
        totals.people - alone.households as people
    from {{ ref('cohortes', 'propensity_households') }} as sizes
    inner join totals using ({{ place }})
    inner join alone using ({{ place }})
    where sizes.household_size > 1
),

at_held_rates as (
    select {{ place }}, household_size, coalesce(found.households, 0) as households
    from {{ ref('cohortes', 'propensity_households') }}
    left join (
        select * from alone
        union all by name
        select * exclude (is_met) from ({{ resized('shared') }})
    ) as found using ({{ place }}, household_size)
),

linked as (
    select *
    from ({{ with_root_linked('at_held_rates', ['household_size'], ['households']) }})
    inner join totals using ({{ place }})
)

select * from ({{ resized('linked') }})
where is_met
