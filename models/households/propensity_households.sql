-- Everyone is placed in a household of some size, so persons by size add up to the population.
-- Only the method `propensity` carries the trends on beyond the base year.
{% set cell = 'scenario, year, sex, age_from, household_size' %}
{% set people = ['scenario', 'area', 'year', 'sex', 'age_from'] %}

with trended as (
    select
        {{ cell }}, area, is_sampled, last_share,
        bound + (last_share - bound)
        * pace ** (if(headship_method = 'propensity', year, base_year) - survey_year) as trend
    from {{ ref('cohortes', 'size_propensities') }}
    inner join (
        select scenario, unnest(generate_series(base_year, base_year + years))::integer as year
        from {{ ref('cohortes', 'stg_scenarios') }}
    ) as years using (scenario)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
),

common_changes as (
    select {{ cell }}, coalesce(trend / nullif(last_share, 0), 1) as common_change
    from trended
    where area = ''
),

propensities as (
    -- In a sample, an area's change between two surveys is mostly chance. Carried on, it would
    -- inflate the rare sizes, so the area keeps its level and changes as all areas do together.
    select
        {{ cell }}, area,
        {{ share_of('if(is_sampled, last_share * common_change, trend)', people) }} as propensity
    from trended
    inner join common_changes using ({{ cell }})
),

surveyed as (
    select distinct scenario, survey_year as year, area, age_from, age_to
    from {{ ref('cohortes', 'size_propensities') }}
),

areas as (
    {{ survey_area_of_regions('surveyed') }}
),

age_groups as (
    select scenario, region, area, age_from, age_to
    from areas
    inner join surveyed using (scenario, area)
),

base_residents as (
    select age_groups.scenario, area, sex, age_from, fsum(population) as people
    from {{ ref('cohortes', 'observed_cells') }}
    inner join age_groups using (region)
    where
        year = (select base_year from {{ ref('cohortes', 'stg_build') }}) and not is_national
        and age between age_from and age_to
    group by all
),

of_root as (
    -- The root's are its regions', weighted as in the base year, so that a scenario counts
    -- households alike with regions and without.
    select
        {{ cell }}, true as is_national, {{ rate('people * propensity', 'people') }} as of_regions
    from base_residents
    inner join propensities using (scenario, area, sex, age_from)
    group by all
),

residents as (
    select
        scenario, is_national, region, area, year, sex, age_from,
        greatest(fsum(in_households), 0) as people
    from {{ ref('cohortes', 'household_residents') }}
    inner join age_groups using (scenario, region)
    where age between age_from and age_to
    group by all
)

select
    scenario, is_national, region, year, household_size,
    fsum(people * coalesce(of_regions, propensity) / household_size) as households
from residents
inner join propensities using ({{ people | join(', ') }})
left join of_root using ({{ cell }}, is_national)
group by all
