-- The yearly totals of every region of the data set, outside the build's root too. A forecast that
-- reads them gives a region the same path whichever root is built. `tier` is a region's depth in
-- the tree, or -1 for the finest ones below its top.
with outside as (
    select
        region, year, births, deaths,
        (population + abs(population_end - step)) / 2 as exposure,
        immigration - emigration + moves_in - moves_out + unexplained - step as net_migration
    from {{ ref('cohortes', 'accounts') }}
    where
        part = 'whole_tree'
        and (select base_year from {{ ref('cohortes', 'stg_build') }}) - year between 1 and 40
    -- A region that has ceased has no past, as in `history`.
    qualify arg_max(population_end, year) over (partition by region) >= 0.5
),

levels as (
    select region, year, exposure, births, deaths, net_migration
    from {{ ref('cohortes', 'past_levels') }}
    union all
    select
        holder as region, year, fsum(exposure) as exposure, fsum(births) as births,
        fsum(deaths) as deaths, fsum(net_migration) as net_migration
    from outside
    inner join {{ ref('cohortes', 'tree_holders') }} using (region)
    -- The top of the tree is counted separately, for more years.
    where
        (holder_level > 0 or holder = region)
        and holder not in (select region from {{ ref('cohortes', 'region_holders') }})
    group by all
)

select levels.*, if(is_finest and holder_level > 0, -1, holder_level) as tier
from levels
inner join {{ ref('cohortes', 'tree_holders') }} using (region)
where region = holder
