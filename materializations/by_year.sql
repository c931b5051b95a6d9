{#
    A model or test tagged `by_year` runs for a few years at a time, so that its memory does not
    grow with their number. DuckDB takes the condition down to the scans. capacity.py sets the cuts.
#}
{% macro year_conditions() %}
    {% set cuts = env_var('COHORTES_YEAR_CUTS', '').split() if execute and 'by_year' in model.tags else [] %}
    {% set conditions = [] %}
    {% for first in [0] + cuts %}
        {% do conditions.append('year >= %s and year < %s' % (first, (cuts + [9999])[loop.index0])) %}
    {% endfor %}
    {{ return(conditions if cuts else ['true']) }}
{% endmacro %}

{% macro duckdb__get_test_sql(main_sql, fail_calc, warn_if, error_if, limit) %}
    {% set conditions, failures = year_conditions(), [] %}
    {% if conditions | length == 1 %}
        {{ return(default__get_test_sql(main_sql, fail_calc, warn_if, error_if, limit)) }}
    {% endif %}
    {# No range holds a null year, and `has_key` must still find one. #}
    {% for condition in conditions + (['year is null'] if model.get('test_metadata') else []) %}
        {% set found = run_query('select count(*) from (%s\n) where %s' % (main_sql, condition)) %}
        {% do failures.append(found[0][0]) %}
    {% endfor %}
    {{ return(default__get_test_sql('from range(%d)' % (failures | sum), fail_calc, warn_if, error_if, limit)) }}
{% endmacro %}
