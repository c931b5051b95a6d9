-- How each region's past is put on the base year's borders and basis. Its counts are scaled by
-- every later step, so a region that has ceased has no past. One that did not yet exist takes its
-- share of the nearest region above it.
with yearly as (
    select
        region, year, fsum(population) as at_start, fsum(population_end) as at_end,
        at_end - fsum(step) as without_step
    from {{ ref('cohortes', 'observed_counts') }}
    where exposure is not null and year < (select base_year from {{ ref('cohortes', 'stg_build') }})
    group by all
),

scaled as (
    select
        region, year, at_start >= 0.5 as is_peopled, last(at_end) over later as at_base,
        product(if(without_step >= 0.5, at_end / without_step, 1)) over later
        * (at_base >= 0.5)::integer as weight
    from yearly
    window later as (
        partition by region order by year rows between current row and unbounded following
    )
),

stand_ins as (
    select
        newer.region, newer.year, above.region as source,
        above.weight * newer.at_base / above.at_base as weight
    from scaled as newer
    inner join {{ ref('cohortes', 'region_holders') }} as holders on newer.region = holders.region
    inner join scaled as above on holder = above.region and newer.year = above.year
    where not newer.is_peopled and newer.at_base >= 0.5 and above.is_peopled and above.weight > 0
    qualify row_number() over (partition by newer.region, newer.year order by holder_level desc) = 1
),

kept as (
    -- Moves to a region that has ceased are now moves within its successor.
    select
        from_region as region, moves.year,
        {{ rate('moves * (scaled.weight > 0)::integer', 'moves') }} as moves_kept
    from {{ ref('cohortes', 'observed_moves') }} as moves
    inner join scaled on to_region = scaled.region and moves.year = scaled.year
    group by all
)

select
    region, year, window_starts,
    coalesce(stand_ins.source, region) as source,
    coalesce(stand_ins.weight, scaled.weight) as weight,
    coalesce(moves_kept, 1) as moves_kept
from scaled
inner join {{ ref('cohortes', 'window_starts') }} using (region)
left join stand_ins using (region, year)
left join kept using (region, year)
