-- The finest regions where a year has them, and else the root.
with people as (
    select scenario, region, year, sex, origin, age_from, age_to, population
    from {{ ref('cohortes', 'population_groups') }}
    union all
    select
        scenario, about.region, year, sex, national.origin, age - age % 5 as age_from,
        nullif(age - age % 5 + 4, 104) as age_to, sum(population) as population
    from {{ ref('cohortes', 'national_population') }} as national
    cross join {{ ref('cohortes', 'release') }} as about
    where
        not exists (
            select 1 from {{ ref('cohortes', 'indicators') }} as totals
            inner join {{ ref('cohortes', 'regions') }} using (region)
            where is_finest and totals.scenario = national.scenario and totals.year = national.year
        )
    group by scenario, about.region, year, sex, national.origin, age - age % 5
)

select
    scenario, year,
    cast(cast(year as text) || '-' || about.reference_date as date) as date,
    region, name as region_name, root_name,
    level_1_name, level_2_name, level_3_name, level_4_name, level_5_name,
    sex, origin,
    case
        when age_to is null or age_from = 95
            then lpad(cast(least(age_from, 95) as text), 2, '0') || '+'
        else lpad(cast(age_from as text), 2, '0') || '-' || lpad(cast(age_to as text), 2, '0')
    end as age_group,
    age_from, population
from people
inner join {{ ref('cohortes', 'region_names') }} using (region)
cross join (select reference_date from {{ ref('cohortes', 'release') }}) as about
