-- Quantiles rise from the lowest to the highest, and the scenario's total lies between those.
with totals as (
    select
        scenario, region, year, population,
        'population' as measure, 'all' as sex, 'all' as age_group
    from {{ ref('cohortes', 'indicators') }}
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    -- A few paths, or a place that is nearly empty, may fall on one side.
    where interval_paths >= 20 and population >= 100
)

select *
from {{ ref('cohortes', 'simulation') }}
left join totals using (scenario, region, year, measure, sex, age_group)
where
    not (p025 <= p10 + 1e-9 and p10 <= p50 + 1e-9 and p50 <= p90 + 1e-9 and p90 <= p975 + 1e-9)
    or population not between 0.999 * p025 and 1.001 * p975
