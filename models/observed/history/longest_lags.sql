-- The most years that a fit can leave out, and keep one for every region since its last break.
with first_years as (
    select region, window_starts, min(year) as first_year, max(year) as last_year
    from {{ ref('cohortes', 'history_basis') }}
    group by all
)

select
    min(last_year - greatest(first_year, window_starts.fertility)) as fertility,
    min(last_year - greatest(first_year, window_starts.mortality)) as mortality
from first_years
