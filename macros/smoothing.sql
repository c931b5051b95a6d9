{# The mean over age ± reach. Near the youngest and oldest ages the window is cut short. #}
{% macro moving_average_over_age(value, per, reach=2) -%}
    avg({{ value }}) over (
        partition by {{ per | join(', ') }}
        order by age rows between {{ reach }} preceding and {{ reach }} following
    )
{%- endmacro %}

{#
    Each of `columns` as a calendar: smoothed by a kernel of `smoothing_weights`, and summing to 1 over age
    within each `per`, or null where it is all zero. Its total is in `<name>_total`. The sharp ages
    of the flow `sparing` stay where they are.
#}
{% macro smoothed_calendars(relation, columns, per, kernel='tapered', sparing=none) -%}
{%- set keys = per | join(', ') -%}
{%- set people = per | select('in', ['region', 'sex', 'origin']) | list -%}
with kernel as (
    select * from {{ ref('cohortes', 'smoothing_weights') }}
    where kernel = '{{ kernel }}'
),

series as (
    select
        {{ keys }}
        {%- for name in columns %},
        fsum({{ name }}) as {{ name }}_total,
        {%- if sparing %}
        fsum({{ name }} * (1 - coalesce(peaks.share, 0))) as {{ name }}_plain_total,
        list({{ name }} * coalesce(peaks.share, 0) order by age) as {{ name }}_sharp,
        list({{ name }} * (1 - coalesce(peaks.share, 0)) order by age)::double[101] as {{ name }}
        {%- else %}
        list({{ name }} order by age)::double[101] as {{ name }}
        {%- endif %}
        {%- endfor %}
    from {{ relation }}
    {%- if sparing %}
    left join ({{ sharp_shares(sparing, people) }}) as peaks using ({{ people | join(', ') }}, age)
    {%- endif %}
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
    {%- set smooth = 'array_inner_product(%s, weights) / %s_smoothed_total' % (name, name) %}
    {{ name }}_total,
    {% if sparing -%}
    (coalesce({{ smooth }} * {{ name }}_plain_total, 0) + {{ name }}_sharp[age + 1])
    / nullif({{ name }}_total, 0)
    {%- else %}{{ smooth }}{% endif %} as {{ name }}
    {%- endfor %}
from scaled
cross join kernel
{%- endmacro %}

{# At each sharp age of a flow, the `share` of its events that are the peak. #}
{% macro sharp_shares(flow, per) -%}
select {{ per | join(', ') }}, age, {{ rate('sharp', 'events') }} as share
from {{ ref('cohortes', 'sharp_ages') }}
where flow = '{{ flow }}'
group by all
{%- endmacro %}

{# Null where the sum is zero. #}
{% macro share_of(value, per) -%}
    {{ value }} / nullif(fsum({{ value }}) over (partition by {{ per | join(', ') }}), 0)
{%- endmacro %}
