select
    scenario, region, year, sex, age,
    fsum(deaths_at_age) as deaths,
    fsum(immigration_at_age) as immigration,
    fsum(emigration_at_age) as emigration,
    fsum(moves_in_at_age) as moves_in,
    fsum(moves_out_at_age) as moves_out
from {{ ref('cohortes', 'finest_flows') }}
group by all
