-- The last observed year, and every fifth from the base year.
with touching as (
    select distinct scenario, ancestor as region, year, from_region, to_region, moves
    from (select *, unnest([from_region, to_region]) as region from moves)
    inner join region_ancestors using (region)
    where from_region <> to_region
        and (select if(scenario = 'observed', year = base_year - 1, (year - base_year) % 5 = 0) from release)
)
select scenario, region, year, from_region, to_region, round(moves)::bigint as moves
from touching
qualify row_number() over (
    partition by scenario, region, year order by touching.moves desc, from_region, to_region
) <= 10
order by scenario, region, year, moves desc, from_region, to_region
