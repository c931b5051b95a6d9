with published as (
    select year, sex, age_from as age, count as theirs
    from read_csv(getvariable('data') || '/published/ine_2024_national_population.csv')
),

by_age as (
    select scenario, year, sex, age, sum(population) as ours, any_value(theirs) as theirs
    from national_population
    inner join published using (year, sex, age)
    where scenario in ('ine_2024', 'rates')
    group by all
),

growth as (
    select
        region,
        100 * (max(population) filter (where year = 2039) / max(population) filter (where year = 2024) - 1)
            as ours
    from indicators
    where scenario = 'ine_2024'
    group by region
)

select format('{}: total in {}, % over INE''s', scenario, year), 100 * (sum(ours) / sum(theirs) - 1)
from by_age
group by scenario, year
union all
select
    format('{}: summed error by sex and age in {}, %', scenario, year),
    100 * sum(abs(ours - theirs)) / sum(theirs)
from by_age
group by scenario, year
union all
select 'ine_2024: communities'' growth to 2039, mean gap in points', avg(abs(ours - percent_2024_2039))
from growth
inner join read_csv(getvariable('data') || '/published/ine_2024_community_growth.csv') using (region)
where region <> 'ES'
union all
select 'ine_2024: households in 2039', households
from housing_demand
where scenario = 'ine_2024' and region = 'ES' and year = 2039
union all
select 'ine_2024: born abroad in 2074, %', 100 * share_foreign
from indicators
where scenario = 'ine_2024' and region = 'ES' and year = 2074
