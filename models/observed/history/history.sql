{{ config(materialized='view') }}

-- Methods read the past through this view, so that none can look ahead. It is on the base year's
-- borders and basis, and a small root's births and deaths are smoothed.
{% set corrected = {
    'births_at_age': 'coalesce(steady.births_at_age, counts.births_at_age)',
    'deaths_at_age': 'coalesce(steady.deaths_at_age, counts.deaths_at_age)',
    'moves_out': 'moves_kept * counts.moves_out'
} %}

select
    basis.region, basis.year, counts.sex, counts.origin, counts.age, window_starts,
    {% for name in count_columns() + ['exposure', 'cohort_exposure'] %}
    weight * {{ corrected.get(name, 'counts.' ~ name) }} as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('cohortes', 'observed_counts') }} as counts
inner join {{ ref('cohortes', 'history_basis') }} as basis
    on counts.region = basis.source and counts.year = basis.year
left join {{ ref('cohortes', 'steadied_events') }} as steady
    on
        counts.region = steady.region and counts.year = steady.year and counts.sex = steady.sex
        and counts.origin = steady.origin and counts.age = steady.age
