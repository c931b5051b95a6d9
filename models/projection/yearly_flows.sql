-- A year's events for every region. Moves in and out are those that cross the region's border.
with totals as (
    select
        scenario, region, year,
        fsum(exposure) as exposure,
        fsum(births) as births,
        fsum(deaths) as deaths,
        fsum(deaths_at_age) filter (where age = 0) as infant_deaths,
        fsum(immigration) as immigration,
        fsum(emigration) as emigration,
        fsum(moves_in) as all_moves_in,
        fsum(moves_out) as all_moves_out,
        fsum(greatest(naturalisations, 0)) as naturalisations,
        fsum(unexplained) as unexplained
    from {{ ref('counts') }} as counts
    where counts.exposure is not null
    group by all
),

inner_moves as (
    select scenario, from_region as region, year, moves
    from {{ ref('moves_at_every_level') }}
    where from_region = to_region
)

select
    totals.* exclude (all_moves_in, all_moves_out),
    coalesce(moves, 0) as moves_within,
    if(level = 0, 0, greatest(all_moves_in - moves_within, 0)) as moves_in,
    if(level = 0, 0, greatest(all_moves_out - moves_within, 0)) as moves_out
from totals
inner join {{ ref('regions') }} using (region)
left join inner_moves using (scenario, region, year)
