-- A small root's births and deaths, as methods should read them. Each cell blends its own events
-- with those expected of a smooth schedule, and is left alone where events are many.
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

dying as (
    {{ smooth_schedule('deaths', 'sex', 'death_rate', reach=7) }}
),

bearing as (
    {{ smooth_schedule('births', 'origin', 'fertility_share', reach=2) }}
)

select
    region, year, sex, origin, age,
    dying.trust * deaths_at_age + (1 - dying.trust) * dying.rate * exposure as deaths_at_age,
    bearing.trust * births_at_age + (1 - bearing.trust) * bearing.rate * bearing.exposed / 2
        as births_at_age
from cells
inner join dying using (year, sex, age)
inner join bearing using (year, origin, age)
where least(dying.trust, bearing.trust) < 1
