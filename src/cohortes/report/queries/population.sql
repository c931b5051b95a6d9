select
    scenario, region, year, round(population)::bigint as population,
    round(p025)::bigint as p025, round(p10)::bigint as p10,
    round(p90)::bigint as p90, round(p975)::bigint as p975
from indicators
left join (from population_intervals where sex = 'all' and age_group = 'all')
    using (scenario, region, year)
order by all
