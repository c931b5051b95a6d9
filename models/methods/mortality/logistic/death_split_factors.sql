-- Where deaths come with a birth year: the log trend in the share of each cohort's deaths that
-- follow its birthday.
with triangles as (
    select
        year, sex, age_from, value,
        least(year - birth_year, 100) as age
    from {{ ref('cohortes', 'stg_observations') }}
    where
        topic = 'deaths' and kind <> 'rate' and birth_year is not null and age_from = age_to
        and least(year - birth_year, 100) - age_from in (0, 1)
),

yearly as (
    select
        scenario, base_year, last_year, year, sexes.sex, age,
        {{ rate('if(age_from = age, value, 0)', 'value') }} as after_birthday
    from triangles
    inner join ({{ fitted_years('death_split_window') }}) using (year)
    inner join (values ('female'), ('male')) as sexes (sex)
        on coalesce(triangles.sex = sexes.sex, true)
    group by all
    having after_birthday is not null
)

select scenario, year, sex, age, {{ clipped('after_birthday', 0, 1) }} as after_birthday
from ({{ log_trend('yearly', ['after_birthday'], ['scenario', 'sex', 'age']) }})
