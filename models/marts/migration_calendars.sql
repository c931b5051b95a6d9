{% set series = ['scenario', 'region', 'year', 'sex', 'origin'] %}

with by_age as (
    select
        {{ series | join(', ') }}, age, immigration,
        {{ exit_rate('emigration', 'cohort_exposure') }} as emigration,
        {{ exit_rate('moves_out', 'cohort_exposure') }} as moves
    from {{ ref('cohortes', 'counts') }}
    where exposure is not null
),

smoothed as (
    {{ smoothed_calendars('by_age', ['immigration', 'emigration', 'moves'], series) }}
)

select
    {{ series | join(', ') }}, age,
    immigration as immigration_calendar,
    emigration as emigration_calendar,
    moves as moves_calendar
from smoothed
