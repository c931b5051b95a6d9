-- The share of dwellings that are someone's main home. A region takes the nearest stated rates.
with nearest as (
    select scenario, region_holders.region, year, parameter, arg_max(value, holder_level) as share
    from {{ ref('cohortes', 'assumption_values') }} as stated
    inner join {{ ref('cohortes', 'region_holders') }} as region_holders on stated.region = holder
    where component = 'dwellings'
    group by all
)

select scenario, region, year, 1 - fsum(share) as occupancy
from nearest
group by all
