{{ config(materialized='view') }}

-- A fixed number outside households may exceed one age's residents, so clip sums and not cells.
select
    scenario, is_national, region, year, sex, origin, age, population,
    population * (1 - coalesce(collective_share, 0)) - coalesce(collective_number, 0)
        as in_households
from {{ ref('cohortes', 'projected_cells') }}
left join {{ ref('cohortes', 'assumed_collective') }}
    using (scenario, region, year, sex, origin, age)
