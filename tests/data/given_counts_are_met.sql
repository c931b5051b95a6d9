-- A count is met exactly. Where several describe the same people they may disagree by 0.5%, or by
-- half a person, so each may be missed by as much for every rival.
with sources as (
    select topic, year, count(distinct row(file, level)) - 1 as rivals
    from {{ ref('cohortes', 'given_counts') }}
    inner join {{ ref('cohortes', 'regions') }} using (region)
    group by all
)

select *
from {{ ref('cohortes', 'given_counts') }}
inner join sources using (topic, year)
where
    -- A balance's rivals are other tables, so the accounts weigh it against its gross flows.
    topic <> 'net_migration' and {{ differs('found', 'given') }}
    and not coalesce(abs(found - given) <= rivals * greatest(0.005 * given, 0.5) * 1.01, false)
