-- The years with a count and, for the past itself, with a survey. Each takes the latest survey
-- before it, or else the first, and has the households that those rates give.
with surveys as (
    select distinct scenario, year as survey_year from {{ ref('cohortes', 'surveyed_headship') }}
),

wanted as (
    select scenario, year
    from {{ ref('cohortes', 'counted_households') }}
    inner join {{ ref('cohortes', 'household_scenarios') }} on year <= last_survey_year
    union
    select scenario, survey_year from surveys
    where scenario = 'observed'
),

years as (
    select
        scenario, year,
        coalesce(max(survey_year) filter (where survey_year <= year), min(survey_year))
            as survey_year
    from wanted
    inner join surveys using (scenario)
    group by all
),

residents as (
    select year, is_national, region, origin, age, fsum(population) as population
    from {{ ref('cohortes', 'observed_cells') }}
    where year in (select year from years)
    group by all
),

rates as (
    select
        scenario, year as survey_year, region, area, origin as of_origin, age_from, age_to,
        rate, coverage
    from ({{ survey_area_of_regions(ref('cohortes', 'surveyed_headship')) }})
    inner join {{ ref('cohortes', 'surveyed_headship') }} using (scenario, year, area)
)

select
    scenario, is_national, region, year, origin, age_from, age_to, area, rate, coverage,
    fsum(population) as population,
    greatest(fsum(population - if(known_from <= last_survey_year, collective, 0)), 0)
        as in_households
from years
inner join {{ ref('cohortes', 'household_scenarios') }} using (scenario)
inner join rates using (scenario, survey_year)
inner join residents using (year, region)
left join {{ ref('cohortes', 'past_collective') }} using (year, region, origin, age)
where of_origin in (origin, 'all') and age between age_from and age_to
group by all
