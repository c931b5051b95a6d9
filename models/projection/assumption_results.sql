-- Each stated level beside its value in the projected counts. Counts cannot show the fertility of
-- an age that has no women, as when foreigners grow old and none arrive.
with levels as (
    select * from {{ ref('cohortes', 'met_targets') }}
    where measure not in ('factor', 'capacity') and is_binding
),

results as (
    {{ measured('levels', ref('cohortes', 'projected_counts')) }}
)

select
    levels.*, measured,
    coalesce(component = 'fertility' and lacks_women, false) as is_unmeasurable
from levels
left join results using (scenario, year, region, sex, origin, component, measure)
