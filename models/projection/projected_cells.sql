{{ config(materialized='view') }}

select * exclude (part, to_region, moves, events, topic, kind, note, fault)
from {{ ref('projection') }}
where part = 'cells'
