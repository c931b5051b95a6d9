{# What dbt does after it has filled a table, for our own materializations. #}
{% macro finish_table(relation) %}
    {% do create_indexes(relation) %}
    {{ run_hooks(post_hooks, inside_transaction=True) }}
    {% do apply_grants(relation, config.get('grants'), should_revoke=False) %}
    {% do persist_docs(relation, model) %}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=False) }}
    {{ return({'relations': [relation]}) }}
{% endmacro %}
