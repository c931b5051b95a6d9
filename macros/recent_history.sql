{#
    The rows of `history` that a method may use: for each scenario that chose it, the regions that
    the scenario projects, in the latest years of the `window` setting.
#}
{% macro recent_history(component, method, window, relation=none) -%}
select scenario, base_year, last_year, is_root, past.*
from {{ relation or ref('history') }} as past
inner join {{ ref('scenario_regions') }} using (region)
inner join {{ ref('stg_scenarios') }} using (scenario)
where
    past.year >= base_year - {{ window }}
    {%- if method %} and {{ component }}_method = '{{ method }}'{% endif %}
{%- endmacro %}
