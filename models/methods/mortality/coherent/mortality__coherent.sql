-- Regions keep their ratio to the root. The engine scales them to it, so one year's rows suffice. A
-- pandemic strikes regions unevenly, so shock years are left out of that ratio.
with pooled as (
    select
        scenario, region, is_root, sex, age,
        fsum(deaths_at_age) as events, fsum(exposure) as exposed
    from ({{ ordinary_history('mortality', 'coherent', 'mortality_window', with_parents=true) }})
    group by all
),

ratios as (
    {{ shrunk_to_parent('pooled', ['sex'], reach=5, prior_events=100) }}
)

select scenario, region, year, sex, age, death_rate from {{ ref('cohortes', 'coherent_nation') }}
union all
select scenario, ratios.region, year, sex, age, death_rate * ratio as death_rate
from {{ ref('cohortes', 'coherent_nation') }} as nation
inner join ratios using (scenario, sex, age)
where year = (
    select base_year from {{ ref('cohortes', 'stg_build') }}
) and ratios.region <> nation.region
