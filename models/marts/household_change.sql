-- Households = residents × share of an age × share of an origin at that age × households each.
{% set place = 'scenario, is_national, region' %}

with factors as (
    select
        {{ place }}, cells.year, origin, age_from, is_finest,
        totals.population as size,
        fsum(cells.population) over (partition by {{ place }}, cells.year, age_from) as of_age,
        coalesce(of_age / nullif(size, 0), 0) as ages,
        coalesce(cells.population / nullif(of_age, 0), 0) as mix,
        coalesce(households / nullif(cells.population, 0), headship_rate) as heads
    from {{ ref('cohortes', 'household_cells') }} as cells
    inner join {{ ref('cohortes', 'age_structure') }} as totals using (scenario, region, year)
),

earlier as (
    select
        {{ place }}, year + 1 as year, origin, age_from, is_finest as was_finest,
        size as last_size, ages as last_ages, mix as last_mix, heads as last_heads
    from factors
),

effects as (
    select
        scenario, region, year,
        {{ effect_of('size', ['ages', 'mix', 'heads']) }} as of_size,
        {{ effect_of('ages', ['size', 'mix', 'heads']) }} as of_ages,
        {{ effect_of('mix', ['size', 'ages', 'heads']) }} as of_mix,
        {{ effect_of('heads', ['size', 'ages', 'mix']) }} as of_heads
    from factors
    inner join earlier using ({{ place }}, year, origin, age_from)
    -- The root stands in wherever either year has no regions.
    where is_finest or was_finest
)

select
    scenario, holder as region, year,
    fsum(of_size + of_ages + of_mix + of_heads) as net_new_households,
    fsum(of_size) as population_size,
    fsum(of_ages) as age_structure,
    fsum(of_mix) as origin_mix,
    fsum(of_heads) as headship
from effects
inner join {{ ref('cohortes', 'region_holders') }} using (region)
group by all
