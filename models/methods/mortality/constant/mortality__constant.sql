-- The window's deaths over its person-years, for both origins. Cells with few deaths are shrunk
-- towards the root's rate.
with pooled as (
    select
        scenario, region, is_root, base_year as year, sex, age,
        fsum(deaths_at_age) as died,
        fsum(exposure) as exposed,
        {{ death_rate() }} as observed_rate
    from ({{ ordinary_history('mortality', ['constant', 'supplied'], 'mortality_window') }})
    group by all
),

of_root as (
    select scenario, sex, age, observed_rate as root_rate
    from pooled
    where is_root
)

select
    scenario, region, year, sex, age,
    if(is_root, root_rate, {{ shrunk_rate('died', 'exposed', 'root_rate') }}) as death_rate
from pooled
inner join of_root using (scenario, sex, age)
