select year, district as region, deaths as count from {{ ref('vital_events') }}
