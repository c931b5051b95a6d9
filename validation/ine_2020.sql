with projected as (
    select * from indicators
    where scenario = 'ine_2020'
),

nation as (
    select * from projected
    where region = 'ES'
),

by_age as (
    select sex, age, sum(population) as ours, any_value(published.count) as theirs
    from national_population
    inner join read_csv(getvariable('data') || '/published/ine_2020_national.csv') as published
        using (year, sex)
    where scenario = 'ine_2020' and year = 2035 and age = age_from
    group by all
),

by_group as (
    select abs(sum(ours) / sum(theirs) - 1) as error
    from by_age
    where age < 90
    group by sex, age // 5
)

select format('Population in {}', year), population from nation
union all
select format('Aged 65 and over in {}, %', year), 100 * share_65_plus from nation
union all
select format('Born abroad in {}, %', year), 100 * share_foreign from nation
union all
select format('Women''s life expectancy in {}', year), life_expectancy_female from nation
union all
select format('Men''s life expectancy in {}', year), life_expectancy_male from nation
union all
select
    '2035 by sex and single age: summed absolute error, % of the total',
    100 * sum(abs(ours - theirs)) / sum(theirs)
from by_age
union all
select '2035: worst five-year group under 90, %', 100 * max(error) from by_group
union all
select
    format('Change 2020-35 in {}, %', region),
    100 * (max(population) filter (where year = 2035) / max(population) filter (where year = 2020) - 1)
from projected
group by region
