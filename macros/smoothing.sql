{# The mean over age ± reach. Near the youngest and oldest ages the window is cut short. #}
{% macro moving_average_over_age(value, per, reach=2) -%}
    avg({{ value }}) over (
        partition by {{ per | join(', ') }}
        order by age rows between {{ reach }} preceding and {{ reach }} following
    )
{%- endmacro %}

{#
    Each of `columns` as a calendar: smoothed by a kernel of `smoothing_weights`, and summing to 1 over age
    within each `per`, or null where it is all zero. Its total is in `<name>_total`.
#}
{% macro smoothed_calendars(relation, columns, per, kernel='tapered') -%}
{%- set keys = per | join(', ') -%}
with kernel as (
    select * from {{ ref('smoothing_weights') }}
    where kernel = '{{ kernel }}'
),

series as (
    select
        {{ keys }}
        {%- for name in columns %},
        fsum({{ name }}) as {{ name }}_total,
        list({{ name }} order by age)::double[101] as {{ name }}
        {%- endfor %}
    from {{ relation }}
    group by all
),

scaled as (
    select
        series.*
        {%- for name in columns %},
        nullif(array_inner_product({{ name }}, all_weights), 0) as {{ name }}_smoothed_total
        {%- endfor %}
    from series
    inner join kernel on age = 0
)

select
    {{ keys }}, age
    {%- for name in columns %},
    {{ name }}_total,
    array_inner_product({{ name }}, weights) / {{ name }}_smoothed_total as {{ name }}
    {%- endfor %}
from scaled
cross join kernel
{%- endmacro %}

{# Null where the sum is zero. #}
{% macro share_of(value, per) -%}
    {{ value }} / nullif(fsum({{ value }}) over (partition by {{ per | join(', ') }}), 0)
{%- endmacro %}
