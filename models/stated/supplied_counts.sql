{{ config(materialized='view') }}

select scenario, supplied.*, null::varchar as to_region
from {{ ref('cohortes', 'input_projections') }} as supplied
inner join {{ ref('cohortes', 'stg_scenarios') }} on topic = projection
where year >= base_year
