{{ config(materialized='view') }}

-- A year's flows by finest region, or the root's where that is all there is.
with finest as (
    select scenario, year, bool_and(is_national) as is_national
    from {{ ref('cohortes', 'cells') }}
    where population_end is not null
    group by scenario, year
)

select cells.*
from {{ ref('cohortes', 'cells') }} as cells
inner join finest using (scenario, year, is_national)
