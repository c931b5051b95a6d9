{#
    Velleman's 4253H, twice, of `value` over age within each `per`, as the column `resistant`:
    running medians of 4, 2, 5 and 3, Hanning's weights, and then the same on what they left.
#}
{% macro resistant_smoothing(relation, value, per) -%}
{%- set steps = [
    ('median(pass)', 2, 1), ('avg(pass)', 0, 1), ('median(pass)', 2, 2), ('median(pass)', 1, 1),
    ('avg(pass)', 1, 0), ('avg(pass)', 0, 1)
] -%}
with step_0 as (
    select *, 0::double as resistant, {{ value }} as pass from {{ relation }}
)
{%- for round in [0, 1] %}
{%- for function, before, after in steps %}
{%- set number = round * 7 + loop.index %},

step_{{ number }} as (
    select
        * replace (
            {{ function }} over (
                partition by {{ per | join(', ') }}
                order by age rows between {{ before }} preceding and {{ after }} following
            ) as pass
        )
    from step_{{ number - 1 }}
)
{%- endfor %},

step_{{ round * 7 + 7 }} as (
    select * replace (resistant + pass as resistant, {{ value }} - pass as pass)
    from step_{{ round * 7 + 6 }}
)
{%- endfor %}

select * exclude (pass) from step_14
{%- endmacro %}
