-- Population × coverage × headship rate. The root is the sum of its regions while they last, and
-- then goes on from that sum as its own rates and population do.
{% set place = 'scenario, is_national, region, year' %}
{% set cell = 'scenario, year, origin, age_from, age_to' %}

with residents as (
    select {{ place }}, origin, age_from, fsum(population) as population
    from {{ ref('cells') }}
    inner join {{ ref('headship_groups') }} using (scenario)
    where age between age_from and age_to
    group by all
),

by_rates as (
    select *, population * coverage as covered
    from residents
    inner join {{ ref('assumed_headship') }} using (scenario, region, year, origin, age_from)
),

by_size as (
    select {{ place }}, fsum(households) as total
    from {{ ref('propensity_households') }}
    inner join {{ ref('stg_scenarios') }} using (scenario)
    where headship_method = 'propensity'
    group by all
),

scales as (
    select {{ place }}, total / nullif(fsum(covered * method_rate), 0) as scale
    from by_rates
    inner join by_size using ({{ place }})
    group by {{ place }}, total
),

counted as (
    select
        {{ cell }}, is_national, region, population, headship_rate,
        covered * headship_rate * coalesce(scale, 1) as households,
        households / occupancy as dwellings
    from by_rates
    left join scales using ({{ place }})
),

sums as (
    select {{ cell }}, fsum(households) as all_households, fsum(dwellings) as all_dwellings
    from counted
    where not is_national
    group by all
),

of_root as (
    select
        counted.*, all_households, all_dwellings,
        last(all_households / nullif(households, 0) ignore nulls) over so_far as household_link,
        last(all_dwellings / nullif(dwellings, 0) ignore nulls) over so_far as dwelling_link
    from counted
    left join sums using ({{ cell }})
    where is_national
    window so_far as (partition by scenario, origin, age_from order by year)
)

select *, true as is_finest from counted
where not is_national
union all by name
select
    {{ cell }}, is_national, region, population, headship_rate,
    coalesce(all_households, of_root.households * coalesce(household_link, 1)) as households,
    coalesce(all_dwellings, of_root.dwellings * coalesce(dwelling_link, 1)) as dwellings,
    all_households is null as is_finest
from of_root
