select
    scenario, region, year, round(net_new_dwellings)::bigint as homes_needed,
    round(population_size)::bigint as population_size, round(age_structure)::bigint as age_structure,
    round(origin_mix)::bigint as origin_mix, round(headship)::bigint as headship
from household_change
inner join housing_demand using (scenario, region, year)
where scenario <> 'observed'
order by all
