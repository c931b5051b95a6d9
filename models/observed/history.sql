{{ config(materialized='view') }}

-- Methods read the past through this view, so that none can look ahead.
select * exclude (scenario)
from {{ ref('observed_counts') }}
where exposure is not null and year < (select base_year from {{ ref('stg_build') }})
