-- Every region, however many, in every fifth year.
select
    scenario, region as place, name, level, year, round(population)::bigint as population,
    round(100 * (population / nullif(first(population) over years, 0) - 1), 1) as change_pct,
    round(100 * share_65_plus, 1) as aged_65_plus_pct, round(households)::bigint as households,
    round(p10)::bigint as p10, round(p90)::bigint as p90
from indicators
inner join regions using (region)
left join housing_demand using (scenario, region, year)
left join (from population_intervals where sex = 'all' and age_group = 'all')
    using (scenario, region, year)
where scenario <> 'observed' and (year - (select base_year from release)) % 5 = 0
window years as (partition by scenario, region order by year)
order by all
