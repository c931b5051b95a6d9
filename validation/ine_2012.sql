with nation as (
    select * from indicators
    where scenario = 'ine_2012'
)

select format('Total fertility in {}', year), total_fertility from nation
union all
select format('Women''s life expectancy in {}', year), life_expectancy_female from nation
union all
select format('Men''s life expectancy in {}', year), life_expectancy_male from nation
union all
select format('Arrivals in {}', year), immigration from nation
union all
select format('Arrivals in {} from {}', year, zone), immigration from immigration_by_zone
where scenario = 'ine_2012'
union all
select 'Arrivals in 2051 over 2021', later.immigration / earlier.immigration
from nation as earlier
inner join nation as later on earlier.year = 2021 and later.year = 2051
union all
select 'Population change 2012-52, %', 100 * (later.population / earlier.population - 1)
from nation as earlier
inner join nation as later on earlier.year = 2012 and later.year = 2052
