select * from {{ source('inputs', 'input_doubts') }}
