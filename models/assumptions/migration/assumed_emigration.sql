{{ config(materialized='view') }}

select * from {{ ref('emigration__constant') }}
union all by name
select * from {{ ref('emigration__calendar') }}
union all by name
select * exclude (ratio) from {{ ref('emigration__returns') }}
union all by name
select * from {{ ref('emigration__pooled') }}
union all by name
select * from {{ ref('emigration__double_average') }}
union all by name
select * from {{ ref('emigration__reverting') }}
