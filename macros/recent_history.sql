{#
    The rows of `history` that a method may use: for each scenario that chose it (or one of a list),
    the regions that the scenario projects, in the latest years of the `window` setting. A `lag`
    moves the base year back, for a fit that leaves out the latest years.
#}
{% macro recent_history(component, method, window, with_parents=false, lag=0) -%}
select scenario, base_year - {{ lag }} as base_year, last_year, is_root, past.*
from {{ ref('cohortes', 'history') }} as past
inner join {{ ref('cohortes', 'scenario_regions') }} using (region)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where
    base_year - {{ lag }} - past.year between 1 and ({{ window }})
    -- The same bound for all scenarios, which DuckDB can take down to the scan.
    and past.year >= (
        select min(base_year - {{ lag }} - ({{ window }})) from {{ ref('cohortes', 'stg_scenarios') }}
    )
    and (
        past.year = base_year - {{ lag }} - 1
        or list_contains(skipped_years, past.year) is not true
    )
    and past.year >= window_starts.{{ 'migration' if component.endswith('migration') else component }}
    {%- if method %}
    and {{ component }}_method in ('{{ method if method is string else method | join("', '") }}')
    {%- endif %}
    {%- if not with_parents %} and not is_parent{% endif %}
{%- endmacro %}

{# The same for a method that holds its rates: without the window's shock years. #}
{% macro ordinary_history(component, methods, window, with_parents=false) -%}
select recent.*
from ({{ recent_history(component, methods, window, with_parents) }}) as recent
left join (
    select * from {{ ref('cohortes', 'shock_windows') }} where component = '{{ component }}'
) as shocks
    using (scenario)
where (
    list_contains(shock_years, year)
    -- After a break, a region may have no ordinary year left.
    and last_ordinary_year >= window_starts.{{ 'migration' if component.endswith('migration') else component }}
) is not true
{%- endmacro %}

{# A scenario's constant for each region and sex: the one stated of the narrowest of them. #}
{% macro stated_constant(parameter) -%}
select scenario, region, sexes.sex, arg_max(value, stated.sex <> 'all') as {{ parameter }}
from {{ ref('cohortes', 'stg_assumptions') }} as stated
inner join (values ('female'), ('male')) as sexes (sex) on stated.sex in (sexes.sex, 'all')
where parameter = '{{ parameter }}'
group by all
{%- endmacro %}

{# Rows for both origins together, repeated for each origin of the build. #}
{% macro for_each_origin(relation) -%}
select pooled.* replace (origins.origin as origin)
from {{ relation }} as pooled
inner join (select distinct origin from {{ ref('cohortes', 'base_population') }}) as origins
    on pooled.origin in (origins.origin, 'all')
{%- endmacro %}
