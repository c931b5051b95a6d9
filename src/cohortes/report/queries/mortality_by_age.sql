-- The last observed year, and every fifth from the base year. A logarithmic axis has no zero.
select
    scenario, region, year, age // 5 * 5 as age,
    nullif(round(1000 * fsum(death_rate * exposure) / nullif(fsum(exposure), 0), 3), 0)
        as deaths_per_1000
from life_tables
where sex = 'all'
    and (select if(scenario = 'observed', year = base_year - 1, (year - base_year) % 5 = 0) from release)
group by all
order by all
