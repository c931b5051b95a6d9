with projected as (
    select
        scenario, holder as region, year,
        fsum(events) filter (where topic = 'momentum') as momentum,
        fsum(events) filter (where topic = 'fertility') as fertility,
        fsum(events) filter (where topic = 'mortality') as mortality,
        fsum(events) filter (where topic = 'external_migration') as external_migration,
        fsum(events) filter (where topic = 'internal_migration') as internal_migration
    from {{ ref('cohortes', 'projection') }}
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where part = 'causes' and is_national = (holder_level = 0)
    group by all
)

select * from projected
union all
select
    scenario, region, min(year) - 1 as year, 0 as momentum, 0 as fertility, 0 as mortality,
    0 as external_migration, 0 as internal_migration
from projected
group by scenario, region
