-- Cohort change ratios (Hamilton and Perry, 1962): each five-year group changes as the one before
-- it did over the last five years, and children keep their ratio to women of 15 to 49. A shorter
-- history is compounded to five years. Years between the steps lie on a straight line.
with recursive stocks as (
    select region, base_year - year as years_back, sex, age, population
    from {{ ref('cohortes', 'observed_counts') }}
    inner join (select base_year from {{ ref('cohortes', 'stg_build') }})
        on year between base_year - 5 and base_year
),

spans as (
    select region, max(years_back) as span from stocks
    group by all
),

changes as (
    -- Both stocks are grouped by the age that their people would reach after five years.
    select
        region, sex, least((age + 5 - if(years_back = 0, span, 0)) // 5 * 5, 85) as first_age,
        {{ rate('if(years_back = 0, population, 0)', 'if(years_back = span, population, 0)') }}
            as over_span,
        coalesce(over_span, 1) ** (5 / greatest(span, 1)) as change
    from stocks
    inner join spans using (region)
    where years_back in (0, span)
    group by region, sex, first_age, span
),

base as (
    select region, sex, first_age, population
    from ({{ five_year_groups(ref('cohortes', 'observed_counts')) }})
    where year = (select base_year from {{ ref('cohortes', 'stg_build') }})
),

ratios as (
    select
        region, sex, first_age,
        if(
            first_age > 0, change,
            population / nullif(
                fsum(population) filter (where sex = 'female' and first_age between 15 and 45)
                    over (partition by region),
                0
            )
        ) as ratio
    from base
    left join changes using (region, sex, first_age)
),

sources as (
    -- Each group of the next step as a weighted sum of this step's groups.
    select
        region, sex as from_sex, base.first_age as from_age, sex, ratios.first_age, ratio as weight
    from base
    inner join ratios using (region, sex)
    where ratios.first_age = least(base.first_age + 5, 85)
    union all
    select
        region, mothers.sex as from_sex, mothers.first_age - 5 as from_age, children.sex,
        0 as first_age, coalesce(mothers.ratio * children.ratio, 0) as weight
    from ratios as mothers
    inner join ratios as children using (region)
    where mothers.sex = 'female' and mothers.first_age between 15 and 45 and children.first_age = 0
),

steps as (
    select 0 as ahead, region, sex, first_age, population from base
    union all
    select
        steps.ahead + 5 as ahead, sources.region, sources.sex, sources.first_age,
        fsum(steps.population * weight) as population
    from steps
    inner join sources
        on steps.region = sources.region and steps.sex = from_sex and steps.first_age = from_age
    where steps.ahead < (select max(years) from {{ ref('cohortes', 'stg_scenarios') }})
    group by steps.ahead, sources.region, sources.sex, sources.first_age
)

select
    region, earlier.ahead + later_by as ahead, sex, first_age,
    earlier.population + (later.population - earlier.population) * later_by / 5 as population
from steps as earlier
inner join steps as later using (region, sex, first_age)
cross join range(1, 6) as years (later_by)
where later.ahead = earlier.ahead + 5
