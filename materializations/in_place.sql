{#
    dbt's own materializations build beside the old relation and swap the two, which takes longer
    than most models do. A build has its database to itself, so these replace in place.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = cleared('table') %}
    {% call statement('main', language=model.language) -%}
        {%- if model.language == 'python' -%}
            {{ python_writer(relation) }}
        {%- else -%}
            {{ create_described(relation) }}
        {%- endif -%}
    {%- endcall %}
    {{ return(committed(relation)) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% set relation = cleared('view') %}
    {% call statement('main') %}{{ create_described(relation) }}{% endcall %}
    {{ return(committed(relation)) }}
{% endmaterialization %}

{# dbt-duckdb calls `materialize` with what the model returns. #}
{% macro python_writer(relation) -%}
{{ compiled_code }}

def materialize(rows, connection):
    from cohortes.relations.writing import write
    write(rows, connection, {{ relation | string | tojson }})
{%- endmacro %}

{% macro cleared(type) %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% do run_hooks(pre_hooks) if pre_hooks %}
    {{ return(this.incorporate(type=type)) }}
{% endmacro %}

{% macro committed(relation) %}
    {% do run_hooks(post_hooks) if post_hooks %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}

{# `past__<model>` holds the rows of `observed`, if an earlier build left them: see reuse.py. #}
{% macro create_described(relation) %}
    {% set has_contract = config.get('contract').enforced %}
    {% do get_assert_columns_equivalent(sql) if has_contract %}
    {% set past = adapter.get_relation(this.database, this.schema, 'past__' ~ model.name) %}
    {% for years in year_conditions() %}
    {% if loop.first %} create {{ relation.type }} {{ relation }} as
    {% else %} insert into {{ relation }} {% endif %}
    {% if past and loop.first %} from {{ past }} union all {% endif %}
    select {{ model.columns | join(', ') if has_contract else '*' }} from (
        {{ sql }}
    ) where {{ years }} {% if past %} and scenario <> 'observed' {% endif %};
    {% endfor %}
    {% if config.persist_relation_docs() %}
    comment on {{ relation.type }} {{ relation }} is {{ duckdb_escape_comment(model.description) }};
    {% for name, column in model.columns.items() %}
    comment on column {{ relation }}."{{ name }}" is {{ duckdb_escape_comment(column.description) }};
    {% endfor %}
    {% endif %}
{% endmacro %}
