{% set series = ['scenario', 'region', 'year', 'sex', 'origin'] %}

with by_age as (
    select
        {{ series | join(', ') }}, age, immigration,
        coalesce(emigration / nullif(cohort_exposure, 0), 0) as emigration,
        coalesce(moves_out / nullif(cohort_exposure, 0), 0) as moves
    from {{ ref('counts') }}
    where exposure is not null
),

smoothed as (
    {{ smoothed_over_age('by_age', ['immigration', 'emigration', 'moves'], series) }}
)

select
    {{ series | join(', ') }}, age,
    {{ share_of('immigration', series) }} as immigration_calendar,
    {{ share_of('emigration', series) }} as emigration_calendar,
    {{ share_of('moves', series) }} as moves_calendar
from smoothed
