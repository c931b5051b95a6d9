{{ config(materialized='view') }}

select * from {{ ref('immigration__constant') }}
union all by name
select * from {{ ref('immigration__shares') }}
