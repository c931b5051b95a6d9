{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'observed_counts') }}
union all
select * from {{ ref('cohortes', 'projected_counts') }}
