-- Arrivals times the factor, less departures over it, give each year's net migration at the base
-- year's population, once the recent net moves are allowed for.
with recent_moves as (
    select scenario, region, favg(net_moves) as net_moves
    from {{ ref('past_levels') }}
    inner join {{ ref('stg_scenarios') }} on year >= base_year - moves_window
    where moves_method <> 'none'
    group by all
),

flows as (
    select
        scenario, region,
        fsum(population) filter (where flow = 'emigration') as residents,
        residents * fsum(rate) filter (where flow = 'immigration') as arrivals,
        fsum(rate * population) filter (where flow = 'emigration') as departures
    from {{ ref('migration_patterns') }}
    inner join {{ ref('base_population') }} using (region, sex, origin, age)
    group by scenario, region
),

wanted as (
    select *, net_rate * residents - coalesce(net_moves, 0) as net
    from {{ ref('net_migration_paths') }}
    inner join flows using (scenario, region)
    left join recent_moves using (scenario, region)
)

select
    scenario, region, year, residents,
    if(residents > 0, (net + sqrt(net * net + 4 * arrivals * departures)) / (2 * arrivals), 1)
        as factor
from wanted
