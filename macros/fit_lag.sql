{# The latest years that a scenario's fits of `component` leave out, as far as the data allows. #}
{% macro fit_lag(component) -%}
    least({{ component }}_fit_lag, (
        select {{ component }} from {{ ref('cohortes', 'longest_lags') }}
    ))
{%- endmacro %}

{# The years of a `window` of mortality, for a table that is not part of `history`. #}
{% macro fitted_years(window) -%}
select scenario, base_year - lag as base_year, base_year + years - 1 as last_year, year::integer as year
from (
    select *, {{ fit_lag('mortality') }} as lag from {{ ref('cohortes', 'stg_scenarios') }}
) as chosen
cross join unnest(range(chosen.base_year - lag - {{ window }}, chosen.base_year - lag)) as past (year)
where year = chosen.base_year - lag - 1 or list_contains(skipped_years, year) is not true
{%- endmacro %}
