-- Methods give death rates by age. The engine needs them by cohort, from their life table.
with by_age as (
    {{ methods_of('mortality') }}
),

life_tables as (
    {{ life_table('by_age', ['scenario', 'region', 'year', 'sex']) }}
),

cohorts as (
    -- In the stationary population, the people of each cohort on 1 January and on 31 December.
    select
        scenario, region, year, sex, age,
        person_years as at_end,
        lag(person_years, 1, 1) over (partition by scenario, region, year, sex order by age)
        + if(age = 100, person_years, 0) as at_start,
        survivors - if(age = 100, 0, person_years) as deaths_after_birthday
    from life_tables
)

select
    scenario, region, year, sex, age,
    greatest(at_start - at_end, 0) / ((at_start + at_end) / 2) as rate,
    coalesce(
        factors.after_birthday,
        {{ clipped('deaths_after_birthday / nullif(at_start - at_end, 0)', 0, 1) }},
        0.5
    ) as after_birthday
from cohorts
left join {{ method_step('death_split_factors') }} as factors using (scenario, year, sex, age)
