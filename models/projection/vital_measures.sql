{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'observed_vital_measures') }}
union all
select * from {{ ref('cohortes', 'projected_vital_measures') }}
