select * from {{ source('inputs', 'region_changes') }}
