-- Each region's arrivals by sex and origin as the engine will take them: the method's, brought to
-- what is stated of the root. Returns and moves follow from them before the engine runs.
with totals as (
    select scenario, region, year, sex, origin, fsum(immigrants) as immigrants
    from {{ ref('cohortes', 'assumed_immigration') }}
    semi join (
        select scenario from {{ ref('cohortes', 'stg_scenarios') }}
        where emigration_method = 'returns' or moves_method = 'regression'
    ) using (scenario)
    group by all
),

years as (
    select
        scenario, region, is_root, unnest(generate_series(base_year, last_year))::integer as year
    from {{ ref('cohortes', 'scenario_regions') }}
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
),

held as (
    select
        scenario, region, is_root, years.year, sex, origin,
        arg_max(immigrants, totals.year) as immigrants
    from years
    inner join totals using (scenario, region)
    where totals.year <= years.year
    group by all
),

scales as (
    select
        stated.scenario, stated.year, stated.sex as stated_sex, stated.origin as stated_origin,
        measure,
        if(measure = 'factor', value, value / nullif(fsum(immigrants), 0)) as scale
    from {{ ref('cohortes', 'assumption_series') }} as stated
    inner join held using (scenario, region, year)
    where
        is_root and component = 'immigration' and measure in ('count', 'factor')
        and stated.sex in (held.sex, 'all') and stated.origin in (held.origin, 'all')
    group by stated.scenario, stated.year, stated.sex, stated.origin, measure, value
)

select
    held.scenario, region, is_root, held.year, sex, origin,
    immigrants * coalesce(product(scale) filter (where measure = 'factor'), 1)
    * coalesce(
        arg_max(scale, (stated_origin <> 'all', stated_sex <> 'all'))
        filter (where measure = 'count'),
        1
    ) as immigrants
from held
left join scales
    on
        held.scenario = scales.scenario and held.year = scales.year
        and stated_sex in (sex, 'all') and stated_origin in (origin, 'all')
group by held.scenario, region, is_root, held.year, sex, origin, held.immigrants
