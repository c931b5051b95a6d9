select * from {{ source('inputs', 'years_lived') }}
