-- Every count of the data set that the accounts must meet, beside what they hold.
with build as (
    select
        stg_build.origin is not null as has_origin,
        stg_regions.parent is null as is_whole_tree,
        region as root
    from {{ ref('cohortes', 'stg_build') }}
    inner join {{ ref('cohortes', 'stg_regions') }} using (region)
),

counts as (
    select
        topic, file, line, year, to_region, sex, age_from, age_to, value,
        region is not null and to_region is not null as is_pair,
        coalesce(region, to_region, root) as place,
        if(has_origin and topic <> 'naturalisations', origin, null) as given_origin,
        -- Age groups may differ from one birth order or zone to the next: compare their sums.
        topic = 'naturalisations' or coalesce(birth_order, birth_year, len(zone)) is not null
            as is_ageless
    from {{ ref('cohortes', 'stg_observations') }}
    cross join build
    where
        kind = 'count' and topic <> 'unregistered_emigration'
        -- Under another root, migration is regrouped and the whole tree's totals do not apply.
        and (is_whole_tree or (region is not null and topic in ('population', 'births', 'deaths')))
),

margins as (
    select
        topic, file, year, place as region, sex, given_origin as origin,
        if(to_region is null, topic, 'arrivals') as flow,
        if(is_ageless, 0, coalesce(age_from, 0)) as youngest,
        if(is_ageless, 100, coalesce(age_to, 100)) as oldest,
        min(line) as line,
        fsum(value) as given
    from counts
    where not is_pair
    group by all
),

-- The counts may be millions, so cells are joined to two small tables and added up first.
places as materialized (
    select *, row_number() over () as place
    from (
        select distinct
            topic, file, flow, year, region,
            sex is not null as by_sex, origin is not null as by_origin
        from margins
    ) as counted
    where
        (topic <> 'moves' or year in (select year from {{ ref('cohortes', 'observed_moves') }}))
        and (
            topic <> 'naturalisations'
            or (select origin = 'nationality' from {{ ref('cohortes', 'stg_build') }})
        )
),

ages as (
    select *, unnest(generate_series(youngest, oldest))::integer as age
    from (select distinct file, year, youngest, oldest from margins) as age_groups
),

held as (
    select
        place, youngest, oldest,
        if(by_sex, sex, null) as of_sex, if(by_origin, origin, null) as of_origin,
        fsum(
            case flow
                when 'population' then population
                when 'births' then births_at_age
                when 'deaths' then deaths_at_age
                when 'immigration' then immigration_at_age
                when 'emigration' then emigration_at_age - unregistered_at_age
                when 'net_migration'
                    then
                        immigration_at_age - emigration_at_age + unregistered_at_age
                        + moves_in_at_age - moves_out_at_age
                when 'moves' then moves_out_at_age
                when 'arrivals' then moves_in_at_age
                when 'naturalisations' then greatest(naturalisations, naturalisations * 0)
            end
        ) as found
    from {{ ref('cohortes', 'observed_counts') }}
    inner join places using (year, region)
    inner join ages using (file, year, age)
    group by all
),

of_margins as (
    select topic, file, line, year, region, given, found
    from held
    inner join places using (place)
    inner join margins using (topic, file, flow, year, region, youngest, oldest)
    where sex is not distinct from of_sex and origin is not distinct from of_origin
),

-- Of regions that are pooled with others, only the margins are kept.
paired as (
    select holder from {{ ref('cohortes', 'pool_holders') }}
),

pairs as (
    select topic, file, year, place as region, to_region, min(line) as line, fsum(value) as given
    from counts
    where
        is_pair and place <> to_region and year in (
            select year from {{ ref('cohortes', 'observed_moves') }}
        )
        and place in (from paired) and to_region in (from paired)
    group by all
),

moves as (
    select year, leaving.holder as region, entering.holder as to_region, fsum(moves) as found
    from {{ ref('cohortes', 'observed_moves') }}
    inner join {{ ref('cohortes', 'region_holders') }} as leaving on from_region = leaving.region
    inner join {{ ref('cohortes', 'region_holders') }} as entering on to_region = entering.region
    group by all
)

select * from of_margins
where found is not null
union all
select topic, file, line, year, region, given, coalesce(found, 0) as found
from pairs
left join moves using (year, region, to_region)
