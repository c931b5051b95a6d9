{{ config(materialized='view') }}

select * from {{ ref('observed_cells') }}
union all by name
select * from {{ ref('projected_cells') }}
