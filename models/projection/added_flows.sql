-- What a constraint added to each flow, at every level.
with added as (
    select scenario, region, year, topic as component, events as people, is_national
    from {{ ref('cohortes', 'projection') }}
    where part = 'added'
)

select scenario, holder as region, year, component, fsum(people) as people
from added
inner join {{ ref('cohortes', 'region_holders') }} using (region)
where is_national = (holder_level = 0)
group by all
