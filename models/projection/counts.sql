{{ config(materialized='view') }}

select * from {{ ref('observed_counts') }}
union all
select * from {{ ref('projected_counts') }}
