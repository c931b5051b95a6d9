-- Each region's rates: its survey area's under the scenario's method, and then what is stated.
with methods as (
    {{ methods_of('headship') }}
),

of_areas as (
    select
        scenario, area, survey_year, base_year + years_ahead as year, origin, age_from, age_to,
        last_rate, rate, coverage
    from methods
    inner join {{ ref('last_headship') }} using (scenario, area, years_ahead, origin, age_from)
    union all
    select
        scenario, area, year as survey_year, year, origin, age_from, age_to,
        rate as last_rate, rate, coverage
    from {{ ref('surveyed_headship') }}
    where scenario = 'observed'
),

areas as (
    select scenario, year as survey_year, region, area
    from ({{ survey_area_of_regions(ref('surveyed_headship')) }})
),

of_regions as (
    select of_areas.* replace (origins.origin as origin), region
    from of_areas
    inner join areas using (scenario, survey_year, area)
    inner join (select distinct origin from {{ ref('base_population') }}) as origins
        on of_areas.origin in (origins.origin, 'all')
    left join {{ ref('scenario_regions') }} using (scenario, region)
    where scenario = 'observed' or year <= last_year + 1
)

select
    scenario, region, year, origin, age_from, age_to, area, rate as method_rate,
    least(
        coalesce(stated_rate + start_weight * last_rate, rate) * coalesce(factor, 1),
        1
    ) as headship_rate,
    coverage,
    coalesce(occupancy, 1) as occupancy
from of_regions
left join {{ ref('stated_headship') }} using (scenario, region, year, origin, age_from)
left join {{ ref('occupancy') }} using (scenario, region, year)
