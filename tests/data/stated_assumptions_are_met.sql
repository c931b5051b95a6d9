-- Each stated level, measured on the projected counts.
with levels as (
    select * from {{ ref('assumption_targets') }}
    where measure <> 'factor' and not yields
),

results as (
    {{ measured('levels', ref('projected_counts')) }}
)

select *
from levels
left join results using (scenario, year, region, sex, origin, component, measure)
where
    {{ differs('measured', 'value') }}
    -- With no births there is no mean age to meet.
    and (measure <> 'mean_age' or measured is not null)
