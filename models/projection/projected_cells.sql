{{ config(materialized='view') }}

select * exclude (part, to_region, moves, events, topic, kind, note, fault)
from {{ ref('cohortes', 'projection') }}
where part = 'cells'
