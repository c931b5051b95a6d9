{#
    A table that is filled a few years at a time, so that its memory does not grow with their
    number. DuckDB takes the condition down to the scans. A test tagged `by_year` runs likewise.
#}
{% materialization by_year, adapter='duckdb' %}
    {% set relation = this.incorporate(type='table') %}
    {% set has_contract = config.get('contract').enforced %}
    {% do get_assert_columns_equivalent(sql) if has_contract %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% set conditions = year_conditions() %}
    {% call statement('main') %}
        {% for years in conditions %}
        {% if loop.first %} create table {{ relation }} as {% else %} insert into {{ relation }} {% endif %}
        select {{ model.columns | join(', ') if has_contract else '*' }} from (
            {{ sql }}
        ) where {{ years }};
        {% endfor %}
    {% endcall %}
    {% do persist_docs(relation, model) %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro year_conditions() %}
    {% set found = run_query('select unnest(year_conditions) from inputs.resources') %}
    {{ return(found.columns[0].values() | list) }}
{% endmacro %}

{% macro duckdb__get_test_sql(main_sql, fail_calc, warn_if, error_if, limit) %}
    {% set conditions, failures = year_conditions() if 'by_year' in model.tags else [], [] %}
    {% if conditions | length < 2 %}
        {{ return(default__get_test_sql(main_sql, fail_calc, warn_if, error_if, limit)) }}
    {% endif %}
    {% for condition in conditions %}
        {% set found = run_query('select count(*) from (%s\n) where %s' % (main_sql, condition)) %}
        {% do failures.append(found[0][0]) %}
    {% endfor %}
    {{ return(default__get_test_sql('from range(%d)' % (failures | sum), fail_calc, warn_if, error_if, limit)) }}
{% endmacro %}
