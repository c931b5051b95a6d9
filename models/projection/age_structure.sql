-- The population on 1 January, summarised for every region.
with by_age as (
    select
        scenario, region, year, age,
        fsum(population) as people,
        fsum(population) filter (where sex = 'male') as men,
        fsum(population) filter (where origin = 'foreign') as foreigners
    from {{ ref('counts') }}
    group by all
),

cumulated as (
    -- Decimals add exactly. A window's sum of doubles varies with the rows that stand around it.
    select *, (sum(people::decimal(18, 7)) over younger)::double as up_to
    from by_age
    window younger as (partition by scenario, region, year order by age)
),

halves as (
    select *, max(up_to) over (partition by scenario, region, year) / 2 as half
    from cumulated
)

select
    scenario, region, year,
    fsum(people) as population,
    fsum(men) as men,
    fsum(foreigners) as foreigners,
    fsum(people) filter (where age < 16) as under_16,
    fsum(people) filter (where age between 16 and 64) as from_16_to_64,
    fsum(people) filter (where age >= 65) as from_65,
    fsum(people) filter (where age >= 80) as from_80,
    {{ mean_age('people') }} as mean_age,
    {{ age_at('half', 'up_to', 'people') }} as median_age
from halves
group by all
