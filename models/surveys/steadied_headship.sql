-- A survey's rates are noisy. Those of all areas together are shrunk towards their mean over
-- origins and years, and each area's towards those of all together.
with cells as (
    select
        headship_cells.*, survey_design_effect, heads / nullif(persons, 0) as observed_rate,
        respondents >= 1e9 as is_census,
        pool_foreign_headship = 1 and origin = 'foreign' as is_pooled
    from {{ ref('cohortes', 'headship_cells') }} as headship_cells
    inner join {{ ref('cohortes', 'household_scenarios') }} using (scenario)
),

together as (
    select *, coalesce(fsum(heads) over ages / nullif(fsum(persons) over ages, 0), 0) as prior
    from cells
    where area = ''
    window ages as (partition by scenario, age_from)
),

of_all_areas as (
    {{ steadied('together') }}
),

apart as (
    select cells.*, of_all_areas.rate as prior
    from cells
    inner join of_all_areas using (scenario, year, origin, age_from)
    where cells.area <> ''
),

of_areas as (
    {{ steadied('apart') }}
)

select * from of_all_areas
union all by name
select * replace (case when is_pooled then prior else rate end as rate) from of_areas
