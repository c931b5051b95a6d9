-- As many people of each kind arrive as leave, and the pairs add up to each region's moves.
with of_cells as (
    select scenario, year, fsum(moves_in) as found, fsum(moves_out) as expected
    from {{ ref('cohortes', 'components') }}
    group by scenario, year, sex, origin, age
),

of_regions as (
    select scenario, year, pool as region, fsum(moves_in) as arrived, fsum(moves_out) as departed
    from {{ ref('cohortes', 'components') }} as cells
    inner join {{ ref('cohortes', 'move_pools') }} as pools on cells.region = pools.region
    group by all
),

ends as (
    select scenario, year, from_region as region, 0 as inward, moves as outward
    from {{ ref('cohortes', 'moves') }}
    union all
    select scenario, year, to_region as region, moves as inward, 0 as outward
    from {{ ref('cohortes', 'moves') }}
),

of_pairs as (
    select scenario, year, region, fsum(inward) as inward, fsum(outward) as outward
    from ends
    group by all
)

select scenario, year, null as region
from of_cells
where {{ differs('found', 'expected') }}
union all
select scenario, year, region
from of_regions
full join of_pairs using (scenario, year, region)
where
    {{ differs('coalesce(outward, 0)', 'departed') }}
    -- Given arrivals and given pairs may disagree by as much as any two counts.
    or {{ differs('coalesce(inward, 0)', 'arrived', "if(scenario = 'observed', 0.005, 1e-6)") }}
