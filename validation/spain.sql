with nation as (
    select * from indicators
    where scenario = 'observed' and region = 'ES'
),

unexplained as (
    select
        abs(sum(
            population_end - population_start - births + deaths - immigration + emigration
            - moves_in + moves_out
        )) / sum(population_start) as share
    from components
    where scenario = 'observed' and year = 2019
    group by region
),

index_gaps as (
    select abs(moves_index / value - 1) as gap
    from read_csv(getvariable('seeds') || '/ine_2008.csv', skip = 1)
    inner join migration_indices as ours using (region, sex, year)
    where measure = 'moves_index' and year = 2007 and scenario = 'observed' and ours.origin = 'all'
)

select 'Population on 1 January 2020', population from nation where year = 2020
union all
select 'Of whom born abroad', population * share_foreign from nation where year = 2020
union all
select 'Total fertility in 2019', total_fertility from nation where year = 2019
union all
select 'Women''s life expectancy in 2019', life_expectancy_female from nation where year = 2019
union all
select 'Men''s life expectancy in 2019', life_expectancy_male from nation where year = 2019
union all
select 'Largest provincial change left unexplained in 2019, % of population', 100 * max(share)
from unexplained
union all
select format('Men''s moves index in 2007: median gap over {} provinces, %', count(*)), 100 * median(gap)
from index_gaps
