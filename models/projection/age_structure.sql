{{ config(materialized='view') }}

select * from {{ ref('observed_age_structure') }}
union all
select * from {{ ref('projected_age_structure') }}
