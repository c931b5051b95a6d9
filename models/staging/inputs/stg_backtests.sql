select * from {{ source('inputs', 'backtests') }}
