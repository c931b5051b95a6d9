select
    scenario, 'immigration' as topic, 'fallback' as kind,
    if(
        count(year) = 0,
        'there is no world_zones table: arrivals are held.',
        'arrivals have no zones: each zone sends in proportion to its size.'
    ) as note
from {{ ref('cohortes', 'stg_scenarios') }}
left join {{ ref('cohortes', 'zone_growth') }} using (scenario)
where immigration_method = 'world_zones' and is_by_size is not false
group by scenario
