{# A threshold by name, from the seed that gives its reason. #}
{% macro threshold(name) -%}
    (select value from {{ ref('cohortes', 'threshold_values') }} where name = '{{ name }}')
{%- endmacro %}
