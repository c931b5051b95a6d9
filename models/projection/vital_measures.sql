{{ config(materialized='view') }}

select * from {{ ref('observed_vital_measures') }}
union all
select * from {{ ref('projected_vital_measures') }}
