-- Counting by age at the event or by cohort gives the same totals.
with by_cohort as (
    select
        scenario, year, sex, fsum(births) as births, fsum(deaths) as deaths,
        fsum(immigration) as immigration, fsum(emigration) as emigration
    from {{ ref('cohortes', 'national_components') }}
    group by all
),

by_age as (
    select
        scenario, year, sex, fsum(deaths) as deaths_by_age,
        fsum(immigration) as immigration_by_age, fsum(emigration) as emigration_by_age
    from {{ ref('cohortes', 'events') }}
    group by all
),

by_mother as (
    select scenario, year, sex, fsum(births) as births_by_age
    from {{ ref('cohortes', 'births') }}
    group by all
)

select *
from by_cohort
full join by_age using (scenario, year, sex)
full join by_mother using (scenario, year, sex)
where
    {{ differs('births_by_age', 'births') }}
    or {{ differs('deaths_by_age', 'deaths') }}
    or {{ differs('immigration_by_age', 'immigration') }}
    or {{ differs('emigration_by_age', 'emigration') }}
