{{ config(materialized='view') }}

with trended as (
    select * exclude (method) from {{ ref('cohortes', 'trended_fertility') }}
    where method = 'age_trends'
)

{{ for_each_origin('trended') }}
