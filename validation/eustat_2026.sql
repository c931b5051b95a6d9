with projected as (
    select * from indicators
    where scenario = 'eustat_2026'
),

in_2025 as (
    select region, life_expectancy_female as women, life_expectancy_male as men
    from projected
    where year = 2025
)

select format('Women''s life expectancy in 2025 in {}', region), women from in_2025
union all
select format('Men''s life expectancy in 2025 in {}', region), men from in_2025
union all
select 'Álava minus Bizkaia in 2025, women', sum(if(region = '01', women, -women))
from in_2025
where region in ('01', '48')
union all
select 'Álava minus Bizkaia in 2025, men', sum(if(region = '01', men, -men))
from in_2025
where region in ('01', '48')
union all
select
    format('Total arrivals 2013-25: worst of {}, persons', count(*)),
    max(abs(projected.immigration - published.immigration))
from projected
inner join read_csv(getvariable('seeds') || '/eustat_2026.csv', skip = 1) as published
    using (region, year)
where region = 'ES-PV'
union all
select format('Arrivals 2013-25 in {}', region), sum(immigration) from projected group by region
union all
select 'Total fertility in 2008-12', avg(total_fertility)
from indicators
where scenario = 'observed' and region = 'ES-PV' and year between 2008 and 2012
