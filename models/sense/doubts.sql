{{ config(materialized='view') }}

select * from {{ ref('stg_input_doubts') }}
union all by name
select * from {{ ref('past_doubts') }}
union all by name
select * from {{ ref('projected_jumps') }}
union all by name
select * from {{ ref('projected_extremes') }}
union all by name
select * from {{ ref('extreme_intervals') }}
