-- Arriaga's split, averaged over its two directions. The ages from x on add l(x) × (e₂(x) − e₁(x))
-- to life expectancy at birth, so a group adds that less the same for the ages after it.
{% set keys = ['scenario', 'region', 'year', 'sex'] %}

with last_observed as (
    select max(year) as since_year from {{ ref('cohortes', 'observed_counts') }}
    where exposure is not null and year < (select base_year from {{ ref('cohortes', 'stg_build') }})
),

past_counts as (
    select * from {{ ref('cohortes', 'observed_counts') }}
    where year = (select since_year from last_observed)
),

-- A life table for every region and year would take as long as `life_tables` does.
listed_counts as (
    select * from {{ ref('cohortes', 'counts') }}
    where year % 5 = 0 or region = (select region from {{ ref('cohortes', 'stg_build') }})
),

past_tables as (
    {{ life_table('(%s)' % death_rates_of('past_counts'), keys) }}
),

listed_tables as (
    {{ life_table('(%s)' % death_rates_of('listed_counts'), keys) }}
),

from_each_age as (
    select
        listed.scenario, region, listed.year, sex, age as age_from, past.year as since_year,
        (listed.survivors + past.survivors) / 2 * (listed.life_expectancy - past.life_expectancy)
            as gain_from_age
    from listed_tables as listed
    inner join past_tables as past using (region, sex, age)
    where age = 1 or age % 10 = 0
)

select
    scenario, region, year, sex, age_from, lead(age_from) over by_age - 1 as age_to, since_year,
    gain_from_age - coalesce(lead(gain_from_age) over by_age, 0) as gain
from from_each_age
window by_age as (partition by {{ keys | join(', ') }} order by age_from)
