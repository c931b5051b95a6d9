{#
    The rows of one table of the data set or of its plan, once they have been read and checked.
    The command loads them from files before dbt starts. In another project, the model
    `checked_user_tables` reads them from the models and seeds that its vars name.
#}
{% macro loaded(table, source_name='files') -%}
{%- if target.name == 'standalone' -%}
select * from {{ source(source_name, table) }}
{%- else -%}
{%- set checked = ref('cohortes', 'checked_user_tables') -%}
{%- do stop_at_faults(checked) -%}
select unnest("{{ table }}", max_depth := 2) from {{ checked }}
{%- endif -%}
{%- endmacro %}

{# `dbt run` runs no test, so the first model to read faulty tables has to say what is wrong. #}
{% macro stop_at_faults(checked) %}
    {% if execute and flags.WHICH == 'run' %}
        {% set faults = fault_messages('select unnest(faults) as fault from ' ~ checked) %}
        {% do exceptions.raise_compiler_error(faults | join('\n')) if faults %}
    {% endif %}
{% endmacro %}
