{{ config(materialized='view') }}

select * from {{ ref('moves__constant') }}
union all by name
select * from {{ ref('moves__calendar') }}
