-- Every cell of every surveyed area, empty ones too, with its residents. The area '' pools them.
{% set cell = 'scenario, year, origin, age_from, age_to' %}

with areas as (
    select distinct scenario, year, area, is_wider, origin = 'all' as is_pooled
    from {{ ref('cohortes', 'headship_rows') }}
),

grid as (
    select {{ cell }}, area, is_wider
    from areas
    inner join {{ ref('cohortes', 'headship_groups') }} using (scenario)
    inner join (values ('all'), ('native'), ('foreign')) as origins (origin)
        on is_pooled = (origin = 'all')
),

surveyed as (
    select
        {{ cell }}, area, fsum(persons) as persons, fsum(heads) as heads,
        fsum(respondents) as respondents
    from {{ ref('cohortes', 'headship_rows') }}
    group by all
),

residents as (
    select
        {{ cell }}, area,
        greatest(fsum(population - if(known_from <= last_survey_year, collective, 0)), 0)
            as population
    from (select distinct scenario, age_from, age_to from grid) as age_groups
    inner join {{ ref('cohortes', 'household_scenarios') }} using (scenario)
    inner join {{ ref('cohortes', 'surveyed_residents') }} on age between age_from and age_to
    group by all
),

of_areas as (
    -- The residents of an area wider than the root are not in the build.
    select
        {{ cell }}, area, coalesce(persons, 0) as persons, coalesce(heads, 0) as heads,
        coalesce(respondents, 0) as respondents, if(is_wider, null, population) as population
    from grid
    left join surveyed using ({{ cell }}, area)
    left join residents using ({{ cell }}, area)
)

select * from of_areas
union all by name
select
    {{ cell }}, '' as area, fsum(persons) as persons, fsum(heads) as heads,
    fsum(respondents) as respondents, fsum(population) as population
from of_areas
group by all
