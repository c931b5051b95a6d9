{{ config(materialized='view') }}

select * from {{ ref('cohortes', 'beta_nation') }}
union all by name
select * exclude (method) from {{ ref('cohortes', 'gompertz_regions') }}
where method = 'beta'
