{% macro birth_order_label(birth_order) -%}
    ['all', '1', '2', '3', '4+'][{{ birth_order }} + 1]
{%- endmacro %}

{# From `children` per woman of each order within `per`. Order 0 is all births, and 4 is open. #}
{% macro parity_progression(children, birth_order, per) -%}
    case
        when {{ birth_order }} = 4 then {{ pooled_progression(children, birth_order, per) }}
        when {{ birth_order }} > 0
            then {{ children }} / nullif({{ women_one_child_short(children, birth_order, per) }}, 0)
    end
{%- endmacro %}

{# A birth of this order or a later one follows one of the order before, or another of them. #}
{% macro pooled_progression(children, birth_order, per) -%}
    {%- set onward -%}
        {{ children }}
        {%- for later in [1, 2, 3] %}
        + lead({{ children }}, {{ later }}, 0) over (partition by {{ per }} order by {{ birth_order }})
        {%- endfor %}
    {%- endset -%}
    case when {{ birth_order }} > 0 then
        ({{ onward }}) / nullif({{ women_one_child_short(children, birth_order, per) }} + {{ onward }}, 0)
    end
{%- endmacro %}

{% macro women_one_child_short(children, birth_order, per) -%}
    if({{ birth_order }} = 1, 1, lag({{ children }}) over (partition by {{ per }} order by {{ birth_order }}))
{%- endmacro %}
