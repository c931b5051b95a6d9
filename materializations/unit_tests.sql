{#
    How our own unit tests compare; any other package's keep dbt's way. Figures are equal to six
    decimals, as a hand calculation is. Of a model with many rows, those count that have an
    expected row's region, year, sex and age.
#}
{% macro get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) -%}
{%- if model.package_name != 'cohortes' -%}
    {{ return(dbt.get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names)) }}
{%- endif -%}
{%- set axes = ['region', 'year', 'years_ahead', 'sex', 'age', 'age_from'] -%}
{%- set names = expected_column_names | map('replace', '"', '') | list -%}
{%- set keys = names | select('in', axes) | list -%}
{%- set columns -%}
    {%- for name in names %}
    coalesce((round(try_cast({{ name }} as double), 6) + 0)::varchar, {{ name }}::varchar) as {{ name }},
    {%- endfor %}
{%- endset -%}
with unit_test_actual as ({{ main_sql }}
),

unit_test_expected as ({{ expected_fixture_sql }}
)

select {{ columns }} 'actual' as actual_or_expected
from unit_test_actual
{% if keys %}semi join unit_test_expected using ({{ keys | join(', ') }}){% endif %}
union all
select {{ columns }} 'expected' as actual_or_expected
from unit_test_expected
{%- endmacro %}
