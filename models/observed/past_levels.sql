-- One figure a year for each component and region: what trends and errors are measured on.
with recent as not materialized (
    select * from {{ ref('cohortes', 'history') }}
    where year >= (select base_year - 40 from {{ ref('cohortes', 'stg_build') }})
),

standard as (
    select age, {{ fertility_rate() }} as fertility
    from recent
    where region in (select region from {{ ref('cohortes', 'stg_build') }})
    group by all
),

standard_by_sex as (
    select sex, age, {{ death_rate() }} as mortality
    from recent
    where region in (select region from {{ ref('cohortes', 'stg_build') }})
    group by all
)

select
    region, year, fsum(exposure) as exposure, fsum(births) as births, fsum(deaths) as deaths,
    coalesce(fsum(exposure * fertility) filter (where sex = 'female'), 0) as expected_births,
    coalesce(fsum(exposure * mortality), 0) as expected_deaths,
    fsum(moves_in - moves_out) as net_moves,
    -- The residual, apart from breaks, is taken to be migration too.
    fsum(immigration - emigration + moves_in - moves_out + unexplained - step) as net_migration,
    fsum(immigration + emigration + moves_in + moves_out) as migrants
from recent
inner join standard using (age)
inner join standard_by_sex using (sex, age)
group by all
