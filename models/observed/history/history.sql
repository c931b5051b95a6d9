{{ config(materialized='view') }}

-- Methods read the past through this view, so that none can look ahead. It is on the base year's
-- borders and basis, and a small root's births and deaths are steadied.
{% set steadied = ['births_at_age', 'deaths_at_age'] %}

select
    basis.region, basis.year, counts.sex, counts.origin, counts.age, window_starts,
    {%- for name in count_columns() + ['exposure', 'cohort_exposure'] %}
    weight * {% if name in steadied -%}
    coalesce(steady.{{ name }}, counts.{{ name }})
    {%- elif name == 'moves_out' -%}
    moves_kept * counts.moves_out
    {%- else -%}
    counts.{{ name }}
    {%- endif %} as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
from {{ ref('observed_counts') }} as counts
inner join {{ ref('history_basis') }} as basis
    on counts.region = basis.source and counts.year = basis.year
left join {{ ref('steadied_events') }} as steady
    on
        counts.region = steady.region and counts.year = steady.year and counts.sex = steady.sex
        and counts.origin = steady.origin and counts.age = steady.age
