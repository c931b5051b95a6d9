-- How far each level stated of the root has moved from its last observed value. A method applies
-- that change to each sex and origin, and prefers a series that is about that group alone.
with ends as (
    select scenario, parameter, region, sex, origin, from_value as final_value
    from {{ ref('cohortes', 'assumption_lines') }}
    where to_year is null
)

select
    scenario, parameter, year, sex, series.origin,
    value - from_value as difference,
    final_value - from_value as final_difference,
    value / nullif(from_value, 0) as ratio,
    (sex <> 'all')::integer + (series.origin <> 'all')::integer as detail
from {{ ref('cohortes', 'assumption_series') }} as series
inner join {{ ref('cohortes', 'assumption_lines') }}
    using (scenario, parameter, region, sex, origin)
inner join ends using (scenario, parameter, region, sex, origin)
inner join {{ ref('cohortes', 'stg_build') }} using (region)
where from_year = base_year - 1
