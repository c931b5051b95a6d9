-- Where no file counts arrivals or departures, their sizes are a convention and only the balance is
-- known. Held apart, as a number and as rates, they would drift from it as the population grows.
with only_balance as (
    select scenario
    from {{ ref('cohortes', 'stg_scenarios') }}
    where
        emigration_method = 'constant'
        and not exists (
            select 1
            from {{ ref('cohortes', 'stg_observations') }}
            where
                topic in ('immigration', 'emigration')
                and coalesce(year < base_year, true)
                and (kind = 'rate' or (kind = 'count' and year >= base_year - immigration_window))
        )
)

select
    scenario, region, base_year as year,
    coalesce({{ rate('immigration - emigration', 'cohort_exposure') }}, 0) as net_rate,
    fsum(immigration - emigration) / count(distinct recent.year) as held
from ({{ ordinary_history('immigration', 'constant', 'immigration_window') }}) as recent
semi join only_balance using (scenario)
group by scenario, region, base_year
