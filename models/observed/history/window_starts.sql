-- For each region and component, the first year of the latest basis. No window reaches before it.
-- Arrivals and departures start together, or their balance would mix two bases.
with breaks as (
    select year, topic, region from {{ ref('cohortes', 'input_breaks') }}
    union all
    select year, 'immigration' as topic, null as region
    from {{ ref('cohortes', 'past_doubts') }}
    where kind = 'leap'
),

of_regions as (
    select holders.region, topic, year
    from breaks
    inner join {{ ref('cohortes', 'region_holders') }} as holders
        on coalesce(breaks.region = holder, true)
    where year < (select base_year from {{ ref('cohortes', 'stg_build') }})
)

select
    region,
    {
        'fertility': max(if(topic = 'births', year, 0)),
        'mortality': max(if(topic = 'deaths', year, 0)),
        'naturalisation': max(if(topic = 'naturalisations', year, 0)),
        'moves': max(if(topic = 'moves', year, 0)),
        'migration': max(if(topic like '%migration', year, 0))
    } as window_starts
from (select distinct region from {{ ref('cohortes', 'region_holders') }}) as regions
left join of_regions using (region)
group by all
