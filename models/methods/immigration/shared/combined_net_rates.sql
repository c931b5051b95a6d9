-- The base year's forecast. Its gaps are multiplied by the slope of outcome on forecast in the
-- five-year trials of the past. That slope is shrunk towards 1: by half at ten trial starts.
with trials as (
    select scenario, start, sqrt(size) as weight, favg(gap) as forecast, favg(found_gap) as outcome
    from {{ ref('cohortes', 'combined_forecasts') }}
    where tier = -1 and year < start + 5
    group by scenario, start, region, size
    having count(found_gap) = 5
),

slopes as (
    select
        scenario,
        {{ rate('weight * forecast * outcome', 'weight * forecast * forecast') }} as slope,
        count(distinct start) as starts
    from trials
    group by all
)

select
    scenario, region, year,
    root_rate + gap * coalesce(
        1 + ({{ clipped('slope', 0, 1.5) }} - 1) * {{ credibility('starts', 10) }}, 1
    ) as net_rate
from {{ ref('cohortes', 'combined_forecasts') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
left join slopes using (scenario)
where start = base_year and not is_parent
