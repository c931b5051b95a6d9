{{ config(materialized='view') }}

select * from {{ ref('logistic_nation') }}
union all by name
select * from {{ ref('brass_regions') }}
