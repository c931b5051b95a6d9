select * from {{ source('inputs', 'supplied') }}
