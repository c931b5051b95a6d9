-- Recent rates of each flow, with small regions shrunk towards their parent. Arrivals are per
-- resident of any age. A trace of the standard schedule gives a shape to a flow that never
-- happened.
{% set window = 'greatest(immigration_window, emigration_window, moves_window)' %}

with flows as (
    select scenario, flow, window_years
    from (
        unpivot {{ ref('cohortes', 'stg_scenarios') }}
        on immigration_window as immigration, emigration_window as emigration, moves_window as moves
        into name flow value window_years
    )
    where if(
        flow = 'moves', moves_method = 'shrunk',
        list_has_any([immigration_method, emigration_method], ['reverting', 'combined'])
    )
),

sums as (
    select
        scenario, flow, region, is_root, sex, origin, age, fsum(cohort_exposure) as people,
        fsum(
            case flow
                when 'immigration' then immigration
                when 'emigration' then emigration
                else moves_out
            end
        ) as events
    from ({{ recent_history('migration', none, window, with_parents=true) }})
    inner join flows using (scenario)
    where year >= base_year - window_years
    group by all
),

residents as (
    select scenario, flow, region, fsum(people) as everyone
    from sums
    group by all
),

peaks as (
    select * replace (replace(flow, '_out', '') as flow), sharp / events as share
    from {{ ref('cohortes', 'sharp_ages') }}
),

pooled as (
    -- A region's sharp peaks are set aside: they are not smoothed, nor passed to other regions.
    select
        sums.* replace (sums.events * (1 - coalesce(share, 0)) as events),
        if(flow = 'immigration', everyone, people) as exposed,
        coalesce(sums.events * share / nullif(exposed, 0), 0) as sharp_rate
    from sums
    inner join residents using (scenario, flow, region)
    left join peaks using (flow, region, sex, origin, age)
)

select
    scenario, flow, region, sex, origin, age,
    least(rate + sharp_rate, 2) + migration_share * case flow
        when 'immigration' then 1e-6
        when 'emigration' then 1e-4
        else 0
    end as rate
from ({{ shrunk_to_parent('pooled', ['flow', 'sex', 'origin'], reach=1, prior_events=10) }})
inner join (select scenario, flow, region, sex, origin, age, sharp_rate from pooled) as sharp
    using (scenario, flow, region, sex, origin, age)
inner join {{ ref('cohortes', 'stg_standards') }} using (age)
inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
where not is_parent
