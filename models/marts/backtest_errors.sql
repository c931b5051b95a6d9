select * from {{ ref('cohortes', 'scored_forecasts') }}
