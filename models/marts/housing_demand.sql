with totals as (
    select
        scenario, holder as region, year,
        fsum(households) as households, fsum(dwellings) as dwellings_needed
    from {{ ref('cohortes', 'household_cells') }} as cells
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where cells.is_finest
    group by all
),

before as (
    select * replace (year + 1 as year) from totals
)

select
    scenario, region, totals.year, totals.households,
    totals.households - before.households as net_new_households,
    household_population / nullif(totals.households, 0) as mean_household_size,
    totals.dwellings_needed,
    totals.dwellings_needed - before.dwellings_needed as net_new_dwellings,
    household_population
from totals
inner join {{ ref('cohortes', 'household_population') }} using (scenario, region, year)
left join before using (scenario, region, year)
