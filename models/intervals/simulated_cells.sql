{{ config(materialized='view') }}

with chosen as (
    select scenario from {{ ref('cohortes', 'stg_scenarios') }}
    where interval_paths > 0
),

heads as (
    select
        scenario, is_national, region, year, origin,
        unnest(generate_series(age_from, age_to))::integer as age,
        households / nullif(population, 0) as households_each
    from {{ ref('cohortes', 'household_cells') }}
    semi join chosen using (scenario)
)

select cells.*, coalesce(households_each, 0) as households_each
from {{ ref('cohortes', 'projected_cells') }} as cells
semi join chosen using (scenario)
left join heads using (scenario, is_national, region, year, origin, age)
