select * from {{ source('inputs', 'defaults') }}
