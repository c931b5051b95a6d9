-- Regions keep their ratio to the root. The engine scales them to it, so one year's rows suffice.
with pooled as (
    select
        scenario, region, is_root, origin, age, fsum(births_at_age) as events,
        fsum(exposure) filter (where sex = 'female') as exposed
    from ({{ recent_history('fertility', 'damped', 'fertility_window', with_parents=true) }})
    where age between 10 and 59
    group by all
),

ratios as (
    {{ shrunk_to_parent('pooled', ['origin'], reach=1, prior_events=25) }}
)

select scenario, region, year, origin, age, rate from {{ ref('cohortes', 'damped_nation') }}
union all
select scenario, ratios.region, year, origin, age, nation.rate * ratio as rate
from {{ ref('cohortes', 'damped_nation') }} as nation
inner join ratios using (scenario, origin, age)
where year = base_year and ratios.region <> nation.region
