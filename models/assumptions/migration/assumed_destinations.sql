-- The mean of the window's yearly destination shares, for each class that the data tells apart.
{% set leavers = ['from_region', 'sex', 'origin', 'age_from', 'age_to'] %}

with yearly as (
    select
        year, to_region, {{ leavers | join(', ') }},
        {{ share_of('moves', ['year'] + leavers) }} as share
    from {{ ref('observed_moves') }}
    where year < (select base_year from {{ ref('stg_build') }})
),

summed as (
    select scenario, to_region, {{ leavers | join(', ') }}, fsum(share) as shares
    from yearly
    inner join {{ ref('stg_scenarios') }} on year >= base_year - moves_window
    where regional_years > 0
    group by all
)

select * exclude (shares), {{ share_of('shares', ['scenario'] + leavers) }} as share
from summed
