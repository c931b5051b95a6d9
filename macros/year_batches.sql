{# Conditions that cut a large table into batches of years. Together they hold every row. #}
{% macro year_conditions() %}
    {% set resources = graph.nodes['model.cohortes.stg_resources'].relation_name %}
    {% set found = run_query('select unnest(year_conditions) from ' ~ resources) %}
    {{ return(found.columns[0].values() | list) }}
{% endmacro %}

{#
    A test on a large table, in little memory: each batch of years is tried by itself, and the test
    itself reads only the batches that have a failing row. `failures` has the column `year`.
#}
{% macro failures_by_year(failures) %}
    {% set conditions = year_conditions() if execute and flags.WHICH in ('build', 'test') else [] %}
    {% if conditions | length < 2 %}
        {{ return(failures) }}
    {% endif %}
    {% set failing = [] %}
    {% for years in conditions %}
        {% set found = run_query('select count(*) from (%s\n) where %s' % (failures, years)) %}
        {% do failing.append('(%s)' % years) if found[0][0] %}
    {% endfor %}
    {{ return('select * from (%s\n) where %s' % (failures, failing | join(' or ') or 'false')) }}
{% endmacro %}
