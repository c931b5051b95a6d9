{# The recent pattern of arrivals, at the level that gives the path of net migration. #}
{% macro immigration_for_net_path(method) -%}
select scenario, region, year, sex, origin, age, rate * residents * factor as immigrants
from {{ ref('cohortes', 'migration_patterns') }}
inner join {{ ref('cohortes', 'reverting_factors') }} using (scenario, region)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where flow = 'immigration' and immigration_method = '{{ method }}'
{%- endmacro %}

{# Recent emigration rates, likewise. #}
{% macro emigration_for_net_path(method) -%}
select scenario, region, year, sex, origin, age, least(rate / factor, 2) as rate
from {{ ref('cohortes', 'migration_patterns') }}
inner join {{ ref('cohortes', 'reverting_factors') }} using (scenario, region)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where flow = 'emigration' and emigration_method = '{{ method }}'
{%- endmacro %}
