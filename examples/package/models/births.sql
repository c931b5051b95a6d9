select year, district as region, births as count from {{ ref('vital_events') }}
