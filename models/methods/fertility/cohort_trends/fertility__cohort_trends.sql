{{ config(materialized='view') }}

with own as (
    select * from {{ ref('trended_fertility') }}
    union all by name
    select * from {{ ref('gompertz_regions') }}
)

select * exclude (method)
from ({{ for_each_origin('own') }})
where method = 'cohort_trends'
