-- The method `calendar` shares a stated total between the sexes as the window's years did.
with yearly as (
    select
        scenario, year, sex, coalesce(recent.origin, 'all') as origin,
        fsum(emigration) as departures
    from ({{ recent_history('emigration', 'calendar', 'emigration_window') }}) as recent
    where is_root
    group by scenario, year, sex, rollup(recent.origin)
    having recent.origin is distinct from 'all'
),

shares as (
    select *, {{ share_of('departures', ['scenario', 'year', 'origin']) }} as share
    from yearly
)

select scenario, 'emigration' as parameter, sex, origin, coalesce(favg(share), 0.5) as share
from shares
group by all
