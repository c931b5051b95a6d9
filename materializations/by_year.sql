{#
    A table that is filled a few years at a time, so that its memory does not grow with their
    number. DuckDB takes the condition down to the scans. The first batch goes through dbt's own
    `create_table_as`, which enforces a contract and its constraints.
#}
{% materialization by_year, adapter='duckdb' %}
    {% set relation = this.incorporate(type='table') %}
    {% set columns = model.columns | join(', ') if config.get('contract').enforced else '*' %}
    {% set rows = 'select %s from (\n%s\n) where ' % (columns, sql) %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% set conditions = year_conditions() %}
    {{ run_hooks(pre_hooks, inside_transaction=False) }}
    {{ run_hooks(pre_hooks, inside_transaction=True) }}
    {% call statement('main') %}
        {{ create_table_as(False, relation, rows ~ conditions[0]) }}
        {% for years in conditions[1:] %}
        insert into {{ relation }} {{ rows ~ years }};
        {% endfor %}
    {% endcall %}
    {{ return(finish_table(relation)) }}
{% endmaterialization %}
