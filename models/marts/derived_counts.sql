-- A change in population × rate is each one's change times the other's mean, exactly.
{% set cell = 'scenario, measure, is_national, region, year, sex, origin, age_from' %}

with cells as (
    select
        {{ cell }}, is_finest, population, persons,
        coalesce(persons / nullif(population, 0), rate) as share
    from {{ ref('cohortes', 'derived_cells') }}
),

earlier as (
    select * replace (year + 1 as year) from cells
)

select
    scenario, measure, holder as region, year, fsum(cells.persons) as persons,
    fsum(cells.persons - earlier.persons) as change,
    fsum((cells.population - earlier.population) * (cells.share + earlier.share) / 2)
        as from_population,
    fsum((cells.share - earlier.share) * (cells.population + earlier.population) / 2) as from_rates
from cells
left join earlier using ({{ cell }})
inner join {{ ref('cohortes', 'region_holders') }} using (region)
where cells.is_finest
group by all
union all by name
select 'observed' as scenario, measure, holder as region, year, fsum(people * rate) as persons
from {{ ref('cohortes', 'part_rates') }}
inner join {{ ref('cohortes', 'region_holders') }} using (region)
where measure <> 'collective' and (region = holder or holder_level > 0)
group by all
