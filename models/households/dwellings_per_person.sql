-- What the engine needs to fill the homes of a housing-led scenario.
select
    scenario, region, year, origin,
    unnest(generate_series(age_from, age_to))::integer as age,
    headship_rate * coverage / occupancy as dwellings
from {{ ref('assumed_headship') }}
where scenario in (select scenario from {{ ref('stg_assumptions') }} where component = 'housing')
