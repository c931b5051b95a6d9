-- The share of dwellings that are someone's main home. A region takes the nearest stated rates.
with stated as (
    select
        scenario, region_holders.region, year,
        arg_max(value, holder_level) filter (where parameter = 'vacancy_rate') as vacant,
        arg_max(value, holder_level) filter (where parameter = 'second_home_rate') as second_homes,
        ({{ all_changes('vacancy_rate') }}) as vacant_change,
        ({{ all_changes('second_home_rate') }}) as second_homes_change
    from {{ ref('cohortes', 'stated_values') }} as stated
    inner join {{ ref('cohortes', 'region_holders') }} as region_holders on stated.region = holder
    where component = 'dwellings'
    group by scenario, region_holders.region, year
),

shares as (
    select
        scenario, region, year,
        greatest({{ changed('coalesce(vacant, 0)', 'vacant_change') }}, 0)
        + greatest({{ changed('coalesce(second_homes, 0)', 'second_homes_change') }}, 0) as others
    from stated
)

-- Changes may take the two shares beyond the whole, and some dwellings must stay main homes.
select scenario, region, year, greatest(1 - others, 0.001) as occupancy
from shares
