{# The stretches between the `points` of each series. The last has no end, and is flat. #}
{% macro lines_between(points, series) -%}
select
    {{ series }}, is_start, year as from_year, value as from_value,
    lead(year) over along as to_year,
    is_vertex as starts_flat, lead(is_vertex, 1, false) over along as ends_flat,
    coalesce((lead(value) over along - value) / (to_year - year), 0) as slope
from {{ points }}
window along as (partition by {{ series }} order by year)
{%- endmacro %}

{#
    Each series in each year up to the last 1 January, with the weight that its start still has.
    Beside a point that is a vertex, the path is a parabola that lies flat there.
#}
{% macro values_along(lines, series) -%}
with years as (
    select scenario, unnest(generate_series(base_year, base_year + years))::integer as year
    from {{ ref('cohortes', 'stg_scenarios') }}
),

progress as (
    select
        *,
        coalesce((year - from_year) / (to_year - from_year), 0) as elapsed,
        case
            when ends_flat then 1 - (1 - elapsed) ** 2
            when starts_flat then elapsed ** 2
            else elapsed
        end as covered
    from {{ lines }}
    inner join years using (scenario)
    where year >= from_year and year < coalesce(to_year, year + 1)
)

select
    {{ series }}, year,
    from_value + coalesce(slope * (to_year - from_year), 0) * covered as value,
    if(is_start, 1 - covered, 0) as start_weight
from progress
{%- endmacro %}

{# The last observed year of a component. That of a stock is the base year itself. #}
{% macro last_observed_year() -%}
base_year - if(component in ('headship', 'dwellings', 'derived', 'labour', 'population'), 0, 1)
{%- endmacro %}

{#
    An aggregate over rows of `stated_values`: all the changes to a parameter as one scale and shift.
    A child's act on the result of its parent's, and within a scenario `multiply` comes before `add`.
#}
{% macro all_changes(parameter) -%}
{%- set in_order = 'list([scale, shift] order by generation asc, change desc, scale asc, shift asc)' -%}
{%- set chosen = "filter (where parameter = '%s' and change is not null)" % parameter -%}
list_reduce({{ in_order }} {{ chosen }}, lambda a, b: [a[1] * b[1], a[2] * b[1] + b[2]])
{%- endmacro %}

{# A value after the `changes` that `all_changes` gave, if there were any. #}
{% macro changed(value, changes) -%}
(({{ value }}) * coalesce(({{ changes }})[1], 1) + coalesce(({{ changes }})[2], 0))
{%- endmacro %}
