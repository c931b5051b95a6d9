-- The last observed year, and every fifth from the base year.
select
    scenario, ancestor as region, year, age // 5 * 5 as age,
    round(fsum(immigration))::bigint as immigration, round(fsum(emigration))::bigint as emigration
from events inner join region_ancestors using (region)
where (select if(scenario = 'observed', year = base_year - 1, (year - base_year) % 5 = 0) from release)
group by all
order by all
