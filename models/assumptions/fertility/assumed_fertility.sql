{{ config(materialized='view') }}

select * from {{ ref('fertility__constant') }}
union all by name
select * from {{ ref('fertility__beta') }}
