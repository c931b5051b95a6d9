{# A table from a Python model that yields its rows in parts, so that few are held at a time. #}
{% materialization in_parts, adapter='duckdb', supported_languages=['python'] %}
    {% set relation = this.incorporate(type='table') %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {{ run_hooks(pre_hooks, inside_transaction=False) }}
    {{ run_hooks(pre_hooks, inside_transaction=True) }}
    {% call statement('main', language='python') -%}
{{ compiled_code }}

def materialize(rows, connection):
    from cohortes.python_models.writing import write
    write(rows, connection, {{ relation | string | tojson }})
    {%- endcall %}
    {{ return(finish_table(relation)) }}
{% endmaterialization %}
