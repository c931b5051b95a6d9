{{ config(materialized='view') }}

with trended as (
    select * from {{ ref('cohortes', 'trended_fertility') }}
    union all by name
    select * from {{ ref('cohortes', 'gompertz_regions') }}
)

select * exclude (method)
from ({{ for_each_origin('trended') }})
where method = 'cohort_trends'
