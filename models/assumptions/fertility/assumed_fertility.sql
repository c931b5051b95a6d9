{{ config(materialized='view') }}

select * from {{ ref('fertility__constant') }}
union all by name
select * from {{ ref('fertility__beta') }}
union all by name
select * from {{ ref('fertility__age_trends') }}
union all by name
select * from {{ ref('fertility__cohort_trends') }}
union all by name
select * from {{ ref('fertility__damped') }}
