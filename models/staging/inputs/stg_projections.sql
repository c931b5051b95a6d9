select * from {{ source('inputs', 'projections') }}
