{{ config(materialized='view') }}

select * from {{ ref('beta_nation') }}
union all
select * from {{ ref('gompertz_regions') }}
