-- Observed shares, except for the regions and ages whose destinations are stated.
{% set leavers = ['scenario', 'from_region', 'sex', 'origin', 'age_from', 'age_to'] %}

with stated as (
    select scenario, region as from_region, detail as to_region, age_from, age_to, value as weight
    from {{ ref('cohortes', 'stg_assumptions') }}
    where parameter = 'destination_share'
),

weights as (
    select *, false as is_stated from {{ ref('cohortes', 'observed_destinations') }}
    union all by name
    select
        stated.*, coalesce(sex, 'all') as sex, coalesce(origin, 'all') as origin, true as is_stated
    from stated
    left join (
        select distinct scenario, sex, origin from {{ ref('cohortes', 'observed_destinations') }}
    )
        using (scenario)
),

cuts as (
    select scenario, age_from as first_age from weights
    union
    select scenario, age_to + 1 as first_age from weights
),

bands as (
    select *, lead(first_age) over (partition by scenario order by first_age) - 1 as last_age
    from cuts
),

banded as (
    select
        weights.* exclude (is_stated) replace (first_age as age_from, last_age as age_to)
    from weights
    inner join bands using (scenario)
    where first_age between age_from and age_to and weight > 0
    qualify is_stated = bool_or(is_stated) over (partition by scenario, from_region, first_age)
)

select * exclude (weight), {{ share_of('weight', leavers) }} as share
from banded
