-- The base year's forecast. Its gaps are scaled by how far the five-year gaps that it foresaw in
-- the past came true. Ten past starts weigh as much as trusting them whole.
with trials as (
    select scenario, start, sqrt(size) as weight, favg(gap) as foreseen, favg(found_gap) as seen
    from {{ ref('cohortes', 'combined_forecasts') }}
    where tier = -1 and year < start + 5
    group by scenario, start, region, size
    having count(found_gap) = 5
),

lessons as (
    select
        scenario,
        {{ rate('weight * foreseen * seen', 'weight * foreseen * foreseen') }} as came_true,
        count(distinct start) as starts
    from trials
    group by all
)

select
    scenario, region, year,
    root_rate + gap * coalesce(
        1 + ({{ clipped('came_true', 0, 1.5) }} - 1) * {{ credibility('starts', 10) }}, 1
    ) as net_rate
from {{ ref('cohortes', 'combined_forecasts') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
left join lessons using (scenario)
where start = base_year and not is_parent
