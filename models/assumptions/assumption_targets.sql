-- What the engine must meet, once the assumptions that bear on the same people are combined.
{% set level = 'scenario, parameter, component, measure, year, region, sex, origin, value' %}

with stated as (
    select * from {{ ref('cohortes', 'assumption_series') }}
    union all by name
    select * from {{ method_step('return_emigration') }}
),

overlapping as (
    select
        one.*,
        other.measure as other_measure,
        other.value as other_value,
        other.is_single_year and not one.is_single_year and other.region = one.region
        and other.measure <> 'factor' as is_nowcast,
        holding.holder is not null
        and other.sex in (one.sex, 'all') and other.origin in (one.origin, 'all') as is_covered
    from stated as one
    inner join stated as other using (scenario, component, year)
    left join {{ ref('cohortes', 'region_holders') }} as holding
        on one.region = holding.region and other.region = holding.holder
    left join {{ ref('cohortes', 'region_holders') }} as held
        on other.region = held.region and one.region = held.holder
    where
        coalesce(holding.holder, held.holder) is not null
        and (one.sex = other.sex or 'all' in (one.sex, other.sex))
        and (one.origin = other.origin or 'all' in (one.origin, other.origin))
        -- No level yields to a factor of 1.
        and (one.measure = 'factor' or other.measure <> 'factor' or other.value <> 1)
),

combined as (
    select
        {{ level }},
        bool_or(is_nowcast) as is_replaced,
        -- A factor on all its people scales a total or an index. A level that a factor changes
        -- in any other way is met first, and then yields to it.
        measure in ('total_fertility', 'count', 'index') and component <> 'mortality' as is_linear,
        product(other_value) filter (where other_measure = 'factor') as factor,
        bool_or(other_measure = 'factor' and not is_covered) as is_partly_scaled
    from overlapping
    group by {{ level }}
)

select
    scenario, parameter, component, measure, year, region, sex, origin,
    if(is_linear and not is_partly_scaled, value * coalesce(factor, 1), value) as value,
    measure <> 'factor' and (
        is_partly_scaled or (component = 'mortality' and factor is not null)
        or measure = 'net'
        and bool_or(measure = 'factor' and value <> 1 and component like '%migration')
            over (partition by scenario, year)
    ) as yields,
    -- A supplied projection or a change has the last word, and a reference run is not published.
    not yields and projection is null and is_reference is not true
    and scenario not in (select scenario from {{ ref('cohortes', 'engine_changes') }})
    and (component = 'emigration' and (extra_arrivals_stay = 1 or first_year_emigration > 0))
    is not true as is_binding
from combined
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where measure = 'factor' or not is_replaced
