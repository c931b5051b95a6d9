{{ config(materialized='view') }}

select * from {{ ref('beta_nation') }}
union all by name
select * exclude (method) from {{ ref('gompertz_regions') }}
where method = 'beta'
