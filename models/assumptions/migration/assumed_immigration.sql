{{ config(materialized='view') }}

select * from {{ ref('immigration__constant') }}
union all by name
select * from {{ ref('immigration__shares') }}
union all by name
select * from {{ ref('immigration__provincial') }}
union all by name
select * from {{ ref('immigration__world_zones') }}
union all by name
select * from {{ ref('immigration__sources') }}
union all by name
select * from {{ ref('immigration__reverting') }}
