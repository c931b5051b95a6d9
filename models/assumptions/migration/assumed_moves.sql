{{ config(materialized='view') }}

select * from {{ ref('moves__constant') }}
union all by name
select * from {{ ref('moves__calendar') }}
union all by name
select * from {{ ref('moves__regression') }}
union all by name
select * from {{ ref('moves__double_average') }}
union all by name
select * from {{ ref('moves__shrunk') }}
