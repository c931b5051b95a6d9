-- Arrivals times the factor, less departures over it, give each year's net migration at the base
-- year's population, once the recent net moves are allowed for.
with cohorts as (
    -- Rates are by the age reached in the year. The newborn are as many as those aged 0.
    select
        region, sex, origin, age, population,
        lag(population, 1, population) over (partition by region, sex, origin order by age)
        + population * (age = 100)::integer as at_start
    from {{ ref('cohortes', 'base_population') }}
),

flows as (
    select
        scenario, region,
        fsum(population) filter (where flow = 'emigration') as residents,
        residents * fsum(rate) filter (where flow = 'immigration') as arrivals,
        fsum(at_start * rate / (1 + rate / 2)) filter (where flow = 'emigration') as departures
    from {{ ref('cohortes', 'migration_patterns') }}
    inner join cohorts using (region, sex, origin, age)
    group by scenario, region
),

paths as (
    select * from {{ ref('cohortes', 'combined_net_rates') }}
    union all
    select * from {{ ref('cohortes', 'net_migration_paths') }}
    where scenario not in (select scenario from {{ ref('cohortes', 'combined_net_rates') }})
),

wanted as (
    select *, net_rate * residents - coalesce(net_moves, 0) as net
    from paths
    inner join flows using (scenario, region)
    left join {{ ref('cohortes', 'recent_net_moves') }} using (scenario, region)
)

select
    scenario, region, year, residents,
    if(residents > 0, (net + sqrt(net * net + 4 * arrivals * departures)) / (2 * arrivals), 1)
        as factor
from wanted
