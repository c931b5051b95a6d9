-- The triangles add up by age and by cohort.
with sums as (
    select
        scenario, region, year, sex, age, is_by_cohort, fsum(births) as all_births,
        fsum(deaths) as all_deaths, fsum(immigration) as all_immigration,
        fsum(emigration) as all_emigration
    from (
        select *, false as is_by_cohort from {{ ref('cohortes', 'lexis_events') }}
        union all
        select * replace (year - birth_year as age), true as is_by_cohort
        from {{ ref('cohortes', 'lexis_events') }}
    )
    group by all
),

wanted as (
    select
        scenario, region, year, sex, age, is_by_cohort, fsum(births_at_age) as births,
        fsum(if(is_by_cohort, deaths, deaths_at_age)) as deaths,
        fsum(if(is_by_cohort, immigration, immigration_at_age)) as immigration,
        fsum(if(is_by_cohort, emigration, emigration_at_age)) as emigration
    from {{ ref('cohortes', 'finest_flows') }}
    cross join (values (false), (true)) as ways (is_by_cohort)
    where scenario in (select scenario from sums)
    group by all
)

select *
from wanted
left join sums using (scenario, region, year, sex, age, is_by_cohort)
where
    (not is_by_cohort and {{ differs('all_births', 'births') }})
    or {{ differs('all_deaths', 'deaths') }}
    or {{ differs('all_immigration', 'immigration') }}
    or {{ differs('all_emigration', 'emigration') }}
