-- A small root's births and deaths, as methods read them. Each cell is shrunk towards the events
-- that a smooth schedule gives, and is not changed where events are many.
with cells as (
    select region, year, sex, counts.origin, age, exposure, births_at_age, deaths_at_age
    from {{ ref('cohortes', 'observed_counts') }} as counts
    inner join {{ ref('cohortes', 'stg_build') }} using (region)
    where exposure is not null and year < base_year
),

deaths as (
    select year, sex, age, fsum(deaths_at_age) as events, fsum(exposure) as exposed, death_rate
    from cells
    inner join {{ ref('cohortes', 'stg_standards') }} using (age)
    group by all
),

births as (
    select
        year, origin, age, fsum(births_at_age) as events,
        fsum(exposure) filter (where sex = 'female') as exposed, fertility_share
    from cells
    inner join {{ ref('cohortes', 'stg_standards') }} using (age)
    group by all
),

smooth_deaths as (
    {{ smooth_schedule('deaths', 'sex', 'death_rate', reach=7) }}
),

smooth_births as (
    {{ smooth_schedule('births', 'origin', 'fertility_share', reach=2) }}
)

select
    region, year, sex, origin, age,
    smooth_deaths.trust * deaths_at_age
    + (1 - smooth_deaths.trust) * smooth_deaths.rate * exposure as deaths_at_age,
    smooth_births.trust * births_at_age
    + (1 - smooth_births.trust) * smooth_births.rate * smooth_births.exposed / 2 as births_at_age
from cells
inner join smooth_deaths using (year, sex, age)
inner join smooth_births using (year, origin, age)
where least(smooth_deaths.trust, smooth_births.trust) < 1
