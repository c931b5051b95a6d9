-- Each region's rates: its survey area's under the scenario's method, at the level of its counts,
-- and then what is stated. The root's are its regions', weighted as in the base year, so that a
-- scenario counts households alike with regions and without.
{% set cell = 'scenario, origin, age_from, age_to' %}
{% set factor = changed('coalesce(factor, 1)', 'factor_change') %}
{% set stated_level = 'coalesce(stated_rate + start_weight * last_rate, rate) * ' ~ factor %}

with of_areas as (
    select scenario, area, base_year + years_ahead as year, origin as of_origin, age_from, rate
    from ({{ methods_of('headship') }})
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
),

areas as (
    select scenario, year as survey_year, region, area
    from ({{ survey_area_of_regions(ref('cohortes', 'surveyed_headship')) }})
),

levels as (
    select scenario, region_holders.region, levels.year as counted_year, level
    from {{ ref('cohortes', 'household_levels') }} as levels
    inner join {{ ref('cohortes', 'region_holders') }} as region_holders on levels.region = holder
),

starts as (
    select
        scenario, region, area, latest.origin as of_origin, origins.origin, age_from, age_to,
        last_rate, coverage * coalesce(arg_max(level, counted_year), 1) as coverage
    from {{ ref('cohortes', 'last_headship') }} as latest
    inner join areas using (scenario, survey_year, area)
    inner join (select distinct origin from {{ ref('cohortes', 'base_population') }}) as origins
        on latest.origin in (origins.origin, 'all')
    left join levels using (scenario, region)
    where years_ahead = 0
    group by
        scenario, region, area, latest.origin, origins.origin, age_from, age_to, last_rate,
        latest.coverage
),

residents as (
    select region, origin, age, fsum(population) as population
    from {{ ref('cohortes', 'observed_cells') }}
    where year = (select base_year from {{ ref('cohortes', 'stg_build') }}) and not is_national
    group by all
),

collective as (
    select region, origin, age, collective from {{ ref('cohortes', 'past_collective') }}
    where year = (select base_year from {{ ref('cohortes', 'stg_build') }}) and known_from <= year
),

weights as (
    select
        {{ cell }}, area, of_origin, last_rate,
        fsum(greatest(population - coalesce(collective, 0), 0)) as people,
        fsum(greatest(population - coalesce(collective, 0), 0) * coverage) as covered
    from starts
    inner join residents using (region, origin)
    left join collective using (region, origin, age)
    where age between age_from and age_to
    group by all
),

of_root as (
    select
        {{ cell }}, year, (select region from {{ ref('cohortes', 'stg_build') }}) as region,
        {{ rate('covered * last_rate', 'covered') }} as last_rate,
        {{ rate('covered * rate', 'covered') }} as rate,
        {{ rate('covered', 'people') }} as coverage
    from weights
    inner join of_areas using (scenario, area, of_origin, age_from)
    group by all
),

projected as (
    select
        {{ cell }}, region, area, year, coalesce(of_root.last_rate, starts.last_rate) as last_rate,
        coalesce(of_root.rate, of_areas.rate) as rate,
        coalesce(of_root.coverage, starts.coverage) as coverage
    from starts
    inner join of_areas using (scenario, area, of_origin, age_from)
    inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
    left join of_root using ({{ cell }}, region, year)
    where year <= last_year + 1
),

past as (
    select
        {{ cell }}, region, area, year, rate as last_rate, rate,
        any_value(coverage)
        * coalesce(arg_max(level, (counted_year <= year, -abs(counted_year - year))), 1) as coverage
    from {{ ref('cohortes', 'past_headship') }}
    left join levels using (scenario, region)
    where scenario = 'observed'
    group by all
),

cells as (
    select * from projected
    union all by name
    select * from past
)

select
    scenario, region, year, origin, age_from, age_to, area, last_rate, rate as method_rate,
    {{ clipped(changed(stated_level, 'rate_change'), 0, 1) }} as headship_rate,
    coverage,
    coalesce(occupancy, 1) as occupancy
from cells
left join {{ ref('cohortes', 'stated_headship') }} using (scenario, region, year, origin, age_from)
left join {{ ref('cohortes', 'occupancy') }} using (scenario, region, year)
