-- A year's events for every region. Moves in and out are those that cross the region's border.
with inner_moves as (
    select scenario, from_region as region, year, moves
    from {{ ref('cohortes', 'moves_at_every_level') }}
    where from_region = to_region
)

select
    totals.* exclude (all_moves_in, all_moves_out),
    coalesce(moves, 0) as moves_within,
    if(holder_level = 0, 0, greatest(all_moves_in - moves_within, 0)) as moves_in,
    if(holder_level = 0, 0, greatest(all_moves_out - moves_within, 0)) as moves_out,
    immigration - emigration + moves_in - moves_out as net_migration
from {{ ref('cohortes', 'vital_measures') }} as totals
inner join {{ ref('cohortes', 'region_holders') }} using (region)
left join inner_moves using (scenario, region, year)
where region = holder
