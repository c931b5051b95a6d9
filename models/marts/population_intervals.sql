{{ config(materialized='view') }}

-- The base year is known, so its intervals have no width.
with known as (
    select
        region, coalesce(base.sex, 'all') as sex, coalesce(base.age_group, 'all') as age_group,
        fsum(population) as people
    from (
        select
            *,
            case when age < 16 then '0-15' when age < 65 then '16-64' else '65+' end as age_group
        from {{ ref('cohortes', 'base_population') }}
    ) as base
    group by region, cube(base.sex, base.age_group)
),

simulated as (
    select scenario, region, year, sex, age_group, p025, p10, p50, p90, p975
    from {{ ref('cohortes', 'calibrated_intervals') }}
    where measure = 'population'
)

select * from simulated
union all
select
    scenario, region, year - 1 as year, sex, age_group,
    people as p025, people as p10, people as p50, people as p90, people as p975
from simulated
inner join known using (region, sex, age_group)
where year = (select base_year + 1 from {{ ref('cohortes', 'stg_build') }})
