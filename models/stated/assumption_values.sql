-- Each series in each year up to the last 1 January, with the weight that its start still has.
-- Beside a point that is a vertex, the path is a parabola that lies flat there.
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
    from {{ ref('cohortes', 'assumption_lines') }}
    inner join years using (scenario)
    where year >= from_year and year < coalesce(to_year, year + 1)
)

select
    scenario, parameter, component, measure, region, sex, origin, age_from, age_to, detail, year,
    from_value + coalesce(slope * (to_year - from_year), 0) * covered as value,
    if(is_start, 1 - covered, 0) as start_weight
from progress
