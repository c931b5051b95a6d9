-- A constraint that changes a flow by far more than forecasts of it usually miss, or than chance.
with flows as (
    select scenario, region, year, component, events
    from (
        unpivot (
            select scenario, region, year, births, deaths, immigration, emigration
            from {{ ref('cohortes', 'yearly_flows') }}
            semi join {{ ref('cohortes', 'added_flows') }} using (scenario, region, year)
        ) on births, deaths, immigration, emigration into name component value events
    )
),

compared as (
    select
        scenario, region, year, component, people, population,
        greatest(events - people, 0) as unadjusted,
        abs(people) / (
            {{ threshold('large_adjustment_errors') }} * unadjusted * case component
                when 'births' then {{ threshold('births_error') }}
                when 'deaths' then {{ threshold('deaths_error') }}
                else {{ threshold('migration_error') }}
            end + {{ threshold('chance_deviations') }} * sqrt(unadjusted + 1)
        ) as excess
    from {{ ref('cohortes', 'added_flows') }}
    inner join flows using (scenario, region, year, component)
    inner join {{ ref('cohortes', 'age_structure') }} using (scenario, region, year)
    -- A variant's flows have its changes in them. The warning is its parent's.
    where scenario not in (select scenario from {{ ref('cohortes', 'engine_changes') }})
)

select
    scenario, region, year, component as topic, 'adjustment' as kind, people as figure, excess,
    {{ threshold('effect_years') }} * abs(people) / (population + 1) as effect,
    format(
        'a large adjustment: to follow {}, {} changes {} from {:,} to {:,}. Choose assumptions '
        || 'nearer to that projection''s, or rebase it if it is older than the base year',
        projection, scenario, component, unadjusted::bigint, (unadjusted + people)::bigint
    ) as note
from compared
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where excess > 1
