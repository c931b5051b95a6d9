-- The last observed year, and every fifth from the base year.
select scenario, region, year, age, round(1000 * rate, 1) as births_per_1000_women
from fertility_rates
where origin = 'all' and age between 15 and 49
    and (select if(scenario = 'observed', year = base_year - 1, (year - base_year) % 5 = 0) from release)
order by all
