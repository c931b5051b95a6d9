select * from {{ source('inputs', 'limit_life_table') }}
