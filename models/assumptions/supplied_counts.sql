{{ config(materialized='view') }}

select scenario, supplied.*
from {{ ref('stg_projections') }} as supplied
inner join {{ ref('stg_scenarios') }} on topic = projection
where year > base_year
