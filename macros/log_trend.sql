{#
    Least squares of each of `columns` on ln(t) within each `per`, where t is `first_time` in the
    first year. The trend runs from the year before the relation's `base_year` to its `last_year`,
    in the column of the same name. Its first value is in `<name>_start`.

    So that a short or noisy history cannot run away, a trend fitted to fewer than `free_from` years
    moves on by no more than half the range that was observed.
#}
{% macro log_trend(relation, columns, per, first_time=1, free_from=1000) -%}
{%- set keys = per | join(', ') -%}
with timed as (
    select
        *,
        min(year) over (partition by {{ keys }}) - {{ first_time }} as year_zero,
        ln(year - year_zero) as log_time
    from {{ relation }}
),

fits as (
    select
        {{ keys }}, year_zero, max(base_year) as base_year, max(last_year) as last_year
        {%- for name in columns %},
        if(count({{ name }}) > 1, regr_slope({{ name }}, log_time order by year), 0)
            as {{ name }}_slope,
        favg({{ name }} order by year) + {{ name }}_slope * (
            ln(max(base_year) - 1 - year_zero)
            - favg(log_time order by year) filter (where {{ name }} is not null)
        ) as {{ name }}_start,
        if(count({{ name }}) < {{ free_from }}, (max({{ name }}) - min({{ name }})) / 2, 1e100)
            as {{ name }}_reach
        {%- endfor %}
    from timed
    group by {{ keys }}, year_zero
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
        name ~ '_slope * ln((year - year_zero) / (base_year - 1 - year_zero))',
        '-' ~ name ~ '_reach', name ~ '_reach'
    ) }} as {{ name }}
    {%- endfor %}
from years
{%- endmacro %}

{# Unlike least and greatest alone, this leaves a null as it is. #}
{% macro clipped(value, low, high) -%}
    if(({{ value }}) is null, null, least(greatest({{ value }}, {{ low }}), {{ high }}))
{%- endmacro %}
