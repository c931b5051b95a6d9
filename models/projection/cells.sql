{{ config(materialized='view') }}

with together as (
    select * from {{ ref('observed_cells') }}
    union all by name
    select * from {{ ref('projected_cells') }}
),

regional_years as (
    select distinct scenario, year
    from together
    where not is_national and population_end is not null
)

select
    together.*,
    population_end is not null and (not is_national or regional_years.year is null)
        as is_finest_flow
from together
left join regional_years using (scenario, year)
