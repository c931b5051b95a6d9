{# The models named `<component>__<method>` or `notes__<name>`: ours, and the user's. #}
{% macro all_methods() %}
    {{ return(var('methods') + own_methods()) }}
{% endmacro %}

{% macro own_methods() %}
    {% set named = var('own_methods', []) or [] %}
    {{ return([named] if named is string else named) }}
{% endmacro %}

{% macro method_ref(name) %}
    {{ return(ref(name) if name in own_methods() else ref('cohortes', name)) }}
{% endmacro %}

{#
    The command leaves out the methods that no scenario chose, by its selector `chosen_methods`.
    To disable them by a var would make dbt parse the whole project again for each choice.
#}
{% macro is_built(name) %}
    {% set may_be_left_out = execute and invocation_args_dict.get('selector') == 'chosen_methods' %}
    {{ return(not may_be_left_out or 'model.cohortes.' ~ name in selected_resources) }}
{% endmacro %}

{# The `columns` of every method of a component, each for the scenarios that chose it. #}
{% macro union_of(component, columns) -%}
{%- for name in all_methods() if name.startswith(component ~ '__') and is_built(name) %}
select {{ columns | join(', ') }} from {{ method_ref(name) }}
{%- if component != 'notes' %}
where scenario in (
    select scenario from {{ ref('cohortes', 'stg_scenarios') }}
    where {{ component }}_method = '{{ name.split('__')[1] }}'
)
{%- endif %}
{{ 'union all' if not loop.last }}
{%- else -%}
{{ no_rows(columns) }}
{%- endfor %}
{%- endmacro %}

{# Every row that a method of this component returns has these columns. #}
{% macro methods_of(component) -%}
{{ union_of(component, var('method_columns')[component]) }}
{%- endmacro %}

{# A step of a method, as a later layer reads it. It has no rows if the method was left out. #}
{% macro method_step(name) -%}
{%- if is_built(name) -%}
{{ ref('cohortes', name) }}
{%- else -%}
({{ no_rows(var('step_columns')[name]) }})
{%- endif -%}
{%- endmacro %}

{% macro no_rows(columns) -%}
{%- set types = {
    'varchar': ['scenario', 'region', 'area', 'sex', 'origin', 'zone', 'topic', 'kind', 'note'],
    'integer': ['year', 'years_ahead', 'start', 'tier', 'age', 'age_from', 'birth_order'],
    'boolean': ['is_held'],
} -%}
select
{%- for name in columns %}
    null::{% for type in types if name in types[type] %}{{ type }}{% else %}double{% endfor %} as {{ name }},
{%- endfor %}
where false
{%- endmacro %}

{# A reference run only lends its rates to a variant, and no release has it. #}
{% macro is_published(scenario='scenario') -%}
    {{ scenario }} not in (
        select scenario from {{ ref('cohortes', 'stg_scenarios') }} where is_reference
    )
{%- endmacro %}
