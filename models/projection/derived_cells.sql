-- Population × rate.
with counted as (
    select
        scenario, is_national, region, year, measure, sex, origin, age_from, rate,
        fsum(population) as population, rate * fsum(population) as persons
    from {{ ref('cohortes', 'projected_cells') }}
    inner join {{ ref('cohortes', 'assumed_part_rates') }}
        using (scenario, region, year, sex, origin)
    where measure <> 'collective' and age between age_from and age_to
    group by scenario, is_national, region, year, measure, sex, origin, age_from, rate
)

{{ with_root_linked('counted', ['measure', 'sex', 'origin', 'age_from'], ['persons']) }}
