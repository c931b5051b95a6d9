select
    scenario, region, year, round(households)::bigint as households,
    round(mean_household_size, 2) as mean_household_size,
    round(p025)::bigint as p025, round(p10)::bigint as p10,
    round(p90)::bigint as p90, round(p975)::bigint as p975
from housing_demand
left join household_intervals using (scenario, region, year)
order by all
