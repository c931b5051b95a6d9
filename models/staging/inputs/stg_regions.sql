select * from {{ source('inputs', 'regions') }}
