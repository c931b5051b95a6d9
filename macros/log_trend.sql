{#
    Least squares of each of `columns` on ln(year − first year + 1) within each `per`, carried from
    the last year of `relation` to its `last_year`. The trend's value is in the column of the same
    name, and its value in the last observed year is in `<name>_start`.

    So that a short or noisy history cannot run away, a trend moves on by no more than half the
    range that was observed.
#}
{% macro log_trend(relation, columns, per) -%}
{%- set keys = per | join(', ') -%}
with timed as (
    select *, ln(year - min(year) over (partition by {{ keys }}) + 1) as log_time
    from {{ relation }}
),

fits as (
    select
        {{ keys }}, min(year) as first_year, max(base_year) as base_year, max(last_year) as last_year
        {%- for name in columns %},
        if(count({{ name }}) > 1, regr_slope({{ name }}, log_time order by year), 0)
            as {{ name }}_slope,
        favg({{ name }} order by year) + {{ name }}_slope * (
            ln(max(base_year) - min(year))
            - favg(log_time order by year) filter (where {{ name }} is not null)
        ) as {{ name }}_start,
        (max({{ name }}) - min({{ name }})) / 2 as {{ name }}_reach
        {%- endfor %}
    from timed
    group by {{ keys }}
),

years as (
    select *, unnest(generate_series(base_year - 1, last_year))::integer as year
    from fits
)

select
    {{ keys }}, year
    {%- for name in columns %},
    {{ name }}_start,
    {{ name }}_start + {{ clipped(
        name ~ '_slope * ln((year - first_year + 1) / (base_year - first_year))',
        '-' ~ name ~ '_reach', name ~ '_reach'
    ) }} as {{ name }}
    {%- endfor %}
from years
{%- endmacro %}

{# Unlike least and greatest alone, this leaves a null as it is. #}
{% macro clipped(value, low, high) -%}
    if(({{ value }}) is null, null, least(greatest({{ value }}, {{ low }}), {{ high }}))
{%- endmacro %}
