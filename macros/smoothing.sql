{# The mean over age ± reach. Near the youngest and oldest ages the window is cut short. #}
{% macro moving_average_over_age(value, per, reach=2) -%}
    avg({{ value }}) over (
        partition by {{ per | join(', ') }}
        order by age rows between {{ reach }} preceding and {{ reach }} following
    )
{%- endmacro %}

{#
    Migration by age, made regular. Each of `columns` keeps its total within each `per`.

    Ages 85 and over share their sum: evenly to 95, then falling to nothing at 100. Then come
    three moving averages of five ages.
#}
{% macro smoothed_over_age(relation, columns, per) -%}
{%- set keys = per | join(', ') -%}
with sums as (
    select
        {{ keys }}
        {%- for name in columns %},
        fsum({{ name }}) as {{ name }}_sum,
        fsum({{ name }}) filter (where age >= 85) as {{ name }}_tail
        {%- endfor %}
    from {{ relation }}
    group by all
),

pass_0 as (
    select
        {{ keys }}, age
        {%- for name in columns %},
        {{ name }}_sum,
        if(age < 85, {{ name }}, {{ name }}_tail * least((100 - age) / 5, 1) / 13) as {{ name }}
        {%- endfor %}
    from {{ relation }}
    inner join sums using ({{ keys }})
)

{%- for pass in [1, 2, 3] %},

pass_{{ pass }} as (
    select
        * replace (
            {%- for name in columns %}
            {{ moving_average_over_age(name, per) }} as {{ name }}{{ ',' if not loop.last }}
            {%- endfor %}
        )
    from pass_{{ pass - 1 }}
)
{%- endfor %}

select
    {{ keys }}, age
    {%- for name in columns %},
    coalesce({{ name }}_sum * {{ share_of(name, per) }}, 0) as {{ name }}
    {%- endfor %}
from pass_3
{%- endmacro %}

{# Null where the sum is zero. #}
{% macro share_of(value, per) -%}
    {{ value }} / nullif(sum({{ value }}) over (partition by {{ per | join(', ') }}), 0)
{%- endmacro %}
