select
    scenario, region, year, round(population)::bigint as population,
    round(100 * (population / nullif(at_base, 0) - 1), 2) as change_pct,
    round(100 * share_65_plus, 2) as aged_65_plus_pct,
    round(100 * share_foreign, 2) as foreign_pct, round(median_age, 2) as median_age,
    round(1000 * net_new_dwellings / nullif(population, 0), 2) as new_homes_per_1000
from indicators
inner join (
    select region, population as at_base from indicators
    where scenario = 'observed' and year = (select base_year from release)
) using (region)
left join housing_demand using (scenario, region, year)
order by all
