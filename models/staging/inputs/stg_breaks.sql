select * from {{ source('inputs', 'breaks') }}
