select * from {{ source('inputs', 'notes') }}
