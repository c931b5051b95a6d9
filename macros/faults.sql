{# Bad input, one row for each fault. `faults` is a query whose column `fault` has them as JSON. #}
{% macro fault_rows(faults) -%}
select
    fault ->> 'file' as table_name, (fault ->> 'line')::integer as row_number,
    fault ->> 'column' as column_name, fault ->> 'cause' as cause, fault ->> 'remedy' as remedy
from ({{ faults }})
{%- endmacro %}

{% macro fault_messages(faults) %}
    {% set messages %}
        select concat(
            table_name, ', row ' || row_number, ', column ' || column_name, ': ', cause, '. ', remedy, '.'
        )
        from ({{ fault_rows(faults) }})
    {% endset %}
    {{ return(run_query(messages).columns[0].values() | list) }}
{% endmacro %}

{# The body of a test. dbt prints only how many rows fail, so the faults are printed here. #}
{% macro no_faults(faults) -%}
{%- if execute and flags.WHICH in ('build', 'test', 'retry') -%}
    {%- for message in fault_messages(faults) -%}
        {%- do log(message, info=true) -%}
    {%- endfor -%}
{%- endif -%}
{{ fault_rows(faults) }}
{%- endmacro %}
