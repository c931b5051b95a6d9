{#
    The `columns` of every model named `<component>__<method>`, each for the scenarios that chose it.
    cohortes finds these models by their names, and lists them in the var `methods`.
#}
{% macro union_of(component, columns) -%}
{%- for name in var('methods') if name.startswith(component ~ '__') %}
select {{ columns | join(', ') }} from {{ ref('cohortes', name) }}
{%- if component != 'notes' %}
where scenario in (
    select scenario from {{ ref('cohortes', 'stg_scenarios') }}
    where {{ component }}_method = '{{ name.split('__')[1] }}'
)
{%- endif %}
{{ 'union all' if not loop.last }}
{%- else -%}
select 1 where false
{%- endfor %}
{%- endmacro %}

{# Every row that a method of this component returns has these columns. #}
{% macro methods_of(component) -%}
{{ union_of(component, var('method_columns')[component]) }}
{%- endmacro %}

{# A reference run only lends its rates to a variant, and no release has it. #}
{% macro is_published(scenario='scenario') -%}
    {{ scenario }} not in (
        select scenario from {{ ref('cohortes', 'stg_scenarios') }} where is_reference
    )
{%- endmacro %}
