{{ config(materialized='view') }}

with own as (
    select * from {{ ref('cohortes', 'trended_fertility') }}
    union all by name
    select * from {{ ref('cohortes', 'gompertz_regions') }}
)

select * exclude (method)
from ({{ for_each_origin('own') }})
where method = 'cohort_trends'
