select * from {{ source('inputs', 'world_zones') }}
