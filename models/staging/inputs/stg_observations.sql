select * from {{ source('inputs', 'observations') }}
