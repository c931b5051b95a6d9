-- Residents outside households, at every level.
with projected as (
    select
        scenario, is_national, region, year,
        least(fsum(population - in_households), fsum(population)) as collective
    from {{ ref('cohortes', 'household_residents') }}
    where scenario in (select scenario from {{ ref('cohortes', 'assumed_collective') }})
    group by all
)

select scenario, holder as region, year, fsum(collective) as collective
from ({{ with_root_linked('projected', [], ['collective']) }}) as linked
inner join {{ ref('cohortes', 'region_holders') }} using (region)
where linked.is_finest
group by all
union all
select 'observed' as scenario, region, year, fsum(collective) as collective
from {{ ref('cohortes', 'past_collective') }}
group by all
