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

adjusted as (
    select scenario, region, year, component, people, greatest(events - people, 0) as unadjusted
    from {{ ref('cohortes', 'added_flows') }}
    inner join flows using (scenario, region, year, component)
    -- A variant's flows have its changes in them. The warning is its parent's.
    where scenario not in (select scenario from {{ ref('cohortes', 'engine_changes') }})
),

with_balance as (
    select *, unadjusted as gross from adjusted
    union all
    select
        scenario, region, year, 'net_migration' as component,
        fsum(if(adjusted.component = 'immigration', people, -people)) as people,
        fsum(if(adjusted.component = 'immigration', unadjusted, -unadjusted)) as unadjusted,
        fsum(adjusted.unadjusted) as gross
    from adjusted
    where adjusted.component in ('immigration', 'emigration')
    group by scenario, region, year
),

compared as (
    select
        scenario, region, year, component, people, population, unadjusted,
        abs(people) / (
            case component
                when 'births' then errors * {{ threshold('births_error') }}
                when 'deaths' then errors * {{ threshold('deaths_error') }}
                when 'net_migration' then {{ threshold('large_net_adjustment') }} * population
                else errors * {{ threshold('migration_error') }}
            end + {{ threshold('chance_deviations') }} * sqrt(gross + 1)
        ) as excess
    from (select *, {{ threshold('large_adjustment_errors') }} * gross as errors from with_balance)
    inner join {{ ref('cohortes', 'age_structure') }} using (scenario, region, year)
)

select
    scenario, region, year, component as topic, 'adjustment' as kind, people as figure, excess,
    {{ threshold('effect_years') }} * abs(people) / (population + 1) as effect,
    format(
        'a large adjustment: to follow {}, {} changes {} from {:,} to {:,}. Choose assumptions '
        || 'nearer to that projection''s, or rebase it if it is older than the base year',
        projection, scenario, replace(component, '_', ' '),
        unadjusted::bigint, (unadjusted + people)::bigint
    ) as note
from compared
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where excess > 1
