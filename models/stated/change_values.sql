-- A change runs from none in the last observed year through its points, and then stays flat. It
-- turns a path into `scale` times the path plus `shift`.
{% set series = 'scenario, parameter, component, measure, region, sex, origin, age_from, age_to' %}
{% set series = series ~ ', detail, generation, change, low, high' %}

with stated as (
    select * from {{ ref('cohortes', 'stg_changes') }}
),

points as (
    select {{ series }}, year, value, is_vertex, false as is_start
    from stated
    where span = 'series'
    union all
    select
        {{ series }}, {{ last_observed_year() }} as start_year,
        if(change = 'multiply', 1, 0) as value, false as is_vertex, true as is_start
    from stated
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where span = 'series'
    group by {{ series }}, base_year
    having start_year < min(year)
),

lines as (
    {{ lines_between('points', series) }}
),

yearly as (
    select {{ series }}, year, value from ({{ values_along('lines', series) }})
    union all
    select {{ series }}, year, value from stated
    where span = 'single_year'
)

select
    {{ series }}, year,
    if(change = 'multiply', value, 1) as scale, if(change = 'add', value, 0) as shift
from yearly
