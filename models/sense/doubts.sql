{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'stg_input_doubts') }}
union all by name
select * from {{ ref('cohortes', 'past_doubts') }}
union all by name
select * from {{ ref('cohortes', 'projected_jumps') }}
union all by name
select * from {{ ref('cohortes', 'projected_extremes') }}
union all by name
select * from {{ ref('cohortes', 'extreme_intervals') }}
union all by name
select * from {{ ref('cohortes', 'large_adjustments') }}
