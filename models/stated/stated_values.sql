{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'assumption_values') }}
union all by name
select * from {{ ref('cohortes', 'change_values') }}
