{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'observed_cells') }}
union all by name
select * from {{ ref('cohortes', 'projected_cells') }}
