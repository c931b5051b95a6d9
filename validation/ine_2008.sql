with published as (
    select * from read_csv(getvariable('seeds') || '/ine_2008.csv', skip = 1)
),

flows as (
    select year, origin, sum(immigration) as immigration, sum(emigration) as emigration
    from national_components
    where scenario = 'ine_2008'
    group by all
),

flow_gaps as (
    select measure, origin, abs(if(measure = 'immigration', immigration, emigration) - value) as gap
    from published
    inner join flows using (year, origin)
),

in_2017 as (
    select * from indicators
    where scenario = 'ine_2008' and year = 2017
),

regional as (
    select
        measure,
        abs(
            case sex
                when 'female' then life_expectancy_female
                when 'male' then life_expectancy_male
                else total_fertility
            end - value
        ) as gap
    from published
    inner join in_2017 using (region, year)
)

select format('Immigration 2008-17 by nationality: worst of {}, persons', count(*)), max(gap)
from flow_gaps
where measure = 'immigration'
union all
select
    format(
        '{}'' emigration 2008-17: worst of {}, persons',
        if(origin = 'foreign', 'Foreigners', 'Spaniards'), count(*)
    ),
    max(gap)
from flow_gaps
where measure = 'emigration'
group by origin
union all
select 'Total fertility in 2017', total_fertility from in_2017 where region = 'ES'
union all
select 'Women''s life expectancy in 2017', life_expectancy_female from in_2017 where region = 'ES'
union all
select 'Men''s life expectancy in 2017', life_expectancy_male from in_2017 where region = 'ES'
union all
select format('Total fertility in 2017: median gap of {} communities', count(*)), median(gap)
from regional
where measure = 'total_fertility'
union all
select format('Life expectancy in 2017: worst gap of {}, years', count(*)), max(gap)
from regional
where measure = 'life_expectancy'
union all
select
    format('Men''s moves index in 2017: median gap of {} provinces, %', count(*)),
    100 * median(abs(moves_index / value - 1))
from published
inner join migration_indices as ours using (region, sex, year)
where measure = 'moves_index' and scenario = 'ine_2008' and ours.origin = 'all'
union all
select
    format('Life expectancy in 2017 from the text''s α and β: worst of {} {}', count(*), sex),
    max(abs(if(sex = 'male', life_expectancy_male, life_expectancy_female) - value))
from published
inner join indicators using (region, year)
where measure = 'life_expectancy' and scenario = 'ine_2008_published_mortality'
group by sex
union all
select format('Provincial ratios of emigration: worst of {}', count(*)), max(abs(ratio - value))
from published
inner join emigration_ratios using (region, sex, year)
where measure = 'emigration_ratio' and scenario = 'ine_2008'
union all
select 'Median adjusted R² of the regressions of moves', median(adjusted_r_squared)
from moves_regressions
where scenario = 'ine_2008'
