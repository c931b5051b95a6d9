{# The window's exits over its exposure, smoothed by `kernel` with their sum over age kept. #}
{% macro pooled_exit_rates(recent, events, kernel) -%}
with pooled as (
    select scenario, region, base_year as year, sex, origin, age, {{ cohort_rate(events) }} as rate
    from {{ recent }}
    group by all
)

select scenario, region, year, sex, origin, age, coalesce(rate_total * rate, 0) as rate
from ({{ smoothed_calendars('pooled', ['rate'], ['scenario', 'region', 'year', 'sex', 'origin'], kernel, events) }})
{%- endmacro %}

{#
    INE's calendar of 2008 for each `per`: exits and then their rates are smoothed, sparing the
    peak at retirement, and the rate at 85 is held beyond it. `exit_index` is the unsmoothed sum.
#}
{% macro retirement_calendar(recent, events, per) -%}
{%- set keys = per | join(', ') -%}
with pooled as (
    select
        {{ keys }}, age, fsum({{ events }}) as exits, fsum(cohort_exposure) as exposed,
        {{ cohort_rate(events) }} as raw_rate
    from {{ recent }}
    group by all
),

rates as (
    select {{ keys }}, age, raw_rate, {{ exit_rate('coalesce(exits_total * smooth.exits, 0)', 'exposed') }} as rate
    from ({{ smoothed_calendars('pooled', ['exits'], per, 'retirement', events) }}) as smooth
    inner join pooled using ({{ keys }}, age)
),

held as (
    select
        {{ keys }}, age, raw_rate_total as exit_index,
        if(age < 85, rate, max(rate) filter (where age = 85) over (partition by {{ keys }})) as rate
    from ({{ smoothed_calendars('rates', ['rate', 'raw_rate'], per, 'retirement', events) }})
)

select {{ keys }}, age, exit_index, coalesce({{ share_of('rate', per) }}, 0) as calendar
from held
{%- endmacro %}
