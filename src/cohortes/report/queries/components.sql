select
    scenario, region, year, round(births)::bigint as births, round(deaths)::bigint as deaths,
    round(immigration)::bigint as immigration, round(emigration)::bigint as emigration,
    round(moves_in - moves_out)::bigint as net_moves,
    round(natural_growth)::bigint as natural_growth,
    round(immigration - emigration)::bigint as net_external_migration
from indicators
where births is not null
order by all
