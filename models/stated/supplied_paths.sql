-- Each supplied table in each year: interpolated between the years that it gives, and held beyond
-- them. A rate of a wider place applies to the build's root, but a count does not.
with given as (
    select
        scenario, base_year, years,
        rows.* exclude (supplied)
        replace (coalesce(year, base_year) as year)
    from {{ ref('cohortes', 'input_supplied') }} as rows
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (supplied)
    where
        'supplied' = case topic
            when 'births' then fertility_method
            when 'deaths' then mortality_method
            when 'immigration' then immigration_method
            when 'emigration' then emigration_method
            else moves_method
        end
),

given_years as (
    select
        *,
        lag(year) over along as earlier,
        lead(year) over along as later
    from (select distinct scenario, file, base_year, years, year from given) as listed
    window along as (partition by scenario, file order by year)
),

weights as (
    select
        scenario, file, year as given_year, projected_year::integer as projected_year,
        case
            when projected_year < year
                then coalesce((projected_year - earlier) / (year - earlier), 1)
            else coalesce((later - projected_year) / (later - year), 1)
        end as weight
    from given_years
    cross join unnest(range(base_year, base_year + years)) as every_year (projected_year)
    where weight > 0
),

inside as (
    select region from {{ ref('cohortes', 'region_holders') }}
    where region = holder
)

select
    given.scenario, topic, given.file, kind, min(line) as line, projected_year as year, region,
    to_region, sex, origin, age_from, age_to, fsum(weight * value) as value
from given
inner join weights
    on given.scenario = weights.scenario and given.file = weights.file and year = given_year
where
    coalesce(to_region in (select region from inside), true)
    and coalesce(
        region in (select region from inside),
        kind = 'rate' or to_region is not null
        or (
            select count(*) from inside
        ) = (select count(*) from {{ ref('cohortes', 'stg_regions') }}
        )
    )
group by all
