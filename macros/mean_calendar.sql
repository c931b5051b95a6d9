{#
    For each scenario, region, sex and origin in `yearly`: the mean of the years' age patterns of
    `value`, smoothed. It sums to 1, or to 0 where no year has any.
#}
{% macro mean_calendar(yearly, value, flow, kernel='tapered') -%}
{%- set series = ['scenario', 'region', 'sex', 'origin'] -%}
with calendars as (
    select {{ series | join(', ') }}, age, {{ share_of(value, series + ['year']) }} as calendar
    from {{ yearly }}
),

means as (
    select {{ series | join(', ') }}, age, coalesce(favg(calendar), 0) as calendar
    from calendars
    group by all
)

select {{ series | join(', ') }}, age, coalesce(calendar, 0) as calendar
from ({{ smoothed_calendars('means', ['calendar'], series, kernel, flow) }})
{%- endmacro %}
