select * from {{ source('inputs', 'build') }}
