{{ config(materialized='view') }}

select * exclude (part, to_region, moves, topic, kind, note)
from {{ ref('projection') }}
where part = 'cells'
