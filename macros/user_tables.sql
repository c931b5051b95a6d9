{#
    The models and seeds that a var names, each under the path that its file would have in a data
    set, and followed by `union all`. `named` is one name, a list of names, or a mapping, which
    stands for a folder.
#}
{% macro tables_as_text(folder, named) -%}
{%- if named is mapping -%}
    {%- for key, inner in named.items() -%}
        {%- set path = folder ~ '/' ~ key %}
        {{ columns_as_text(path, inner) if inner is string else tables_as_text(path, inner) }}
    {%- endfor -%}
{%- elif named is not none -%}
    {%- for name in ([named] if named is string else named) %}
        {{ columns_as_text(folder ~ '/' ~ name.split('.')[-1], name) }}
    {%- endfor -%}
{%- endif -%}
{%- endmacro %}

{# A name is of the user's own project, unless it is written `package.model`. #}
{% macro columns_as_text(path, name) -%}
{%- set package, _, model_name = name.rpartition('.') -%}
{%- set relation = ref(package or project_name, model_name) -%}
select {{ text_literal(path) }} as path, column_name, cells
from (
    unpivot (
        select coalesce(list(columns(* exclude (cohortes_row))::varchar order by cohortes_row), [])
        from (select *, row_number() over () as cohortes_row from {{ relation }})
    ) on columns(*) into name column_name value cells
)
union all
{%- endmacro %}

{% macro option_as_text(name, value) -%}
{%- set values = [] if value is none else value if value is sequence and value is not string else [value] -%}
select 'vars' as path, '{{ name }}' as column_name, [
    {%- for each in values %}{{ text_literal(each) }}, {% endfor -%}
]::varchar[] as cells
{%- endmacro %}

{% macro text_literal(text) -%}
'{{ text | string | replace("'", "''") }}'
{%- endmacro %}
