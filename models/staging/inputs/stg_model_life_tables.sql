select * from {{ source('inputs', 'model_life_tables') }}
