{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'observed_age_structure') }}
union all
select * from {{ ref('cohortes', 'projected_age_structure') }}
