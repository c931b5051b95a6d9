-- The arrivals that the engine counted, so that a stated level or a constraint is shared out too.
with zones as (
    select
        scenario, year, sex, age, zone,
        {{ share_of('weight * growth', ['scenario', 'year', 'sex', 'age']) }} as share
    from {{ method_step('zone_paths') }}
),

arrivals as (
    select scenario, year, sex, age, fsum(immigration) as immigration
    from {{ ref('cohortes', 'projected_cells') }}
    where is_national and immigration is not null and scenario in (select scenario from zones)
    group by all
),

totals as (
    select scenario, year, fsum(immigration) as total from arrivals
    group by all
),

by_zone as (
    select scenario, year, zone, fsum(immigration * share) as placed
    from arrivals
    inner join zones using (scenario, year, sex, age)
    group by all
),

-- Those of an age that the table of zones lacks come from the same zones as the others.
shares as (
    select scenario, year, zone, {{ share_of('placed', ['scenario', 'year']) }} as share
    from by_zone
)

select scenario, year, zone, coalesce(total * share, 0) as immigration, share
from shares
inner join totals using (scenario, year)
