{{ config(materialized='view') }}

select * exclude (part, to_region, age_to, moves, topic, kind, note, figure, excess, fault)
from {{ ref('cohortes', 'accounts') }}
where part = 'cells'
