{{ config(materialized='view') }}

select * from {{ ref('emigration__constant') }}
union all by name
select * from {{ ref('emigration__calendar') }}
