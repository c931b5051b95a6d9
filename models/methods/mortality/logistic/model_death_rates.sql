-- The model life tables that the method aims at (West for women, East for men), closed at 100+.
with chosen as (
    select *, 1 - exp(-death_rate) as dying
    from {{ ref('cohortes', 'input_model_life_tables') }}
    where family = if(sex = 'female', 'west', 'east')
),

centenarians as (
    select
        *,
        coalesce(product(1 - dying) over younger, 1) as alive,
        alive * if(age = max(age) over tables, 1, dying) / death_rate as years_lived
    from chosen
    where age >= 100
    window
        tables as (partition by sex, life_expectancy),
        younger as (
            partition by sex, life_expectancy
            order by age rows between unbounded preceding and 1 preceding
        )
)

select sex, life_expectancy as level, age, death_rate
from chosen
where age < 100
union all
select sex, life_expectancy as level, 100 as age, 1 / fsum(years_lived) as death_rate
from centenarians
group by all
