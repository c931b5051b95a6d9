-- The regions' recent rates. Thin cells lean on the root's, so that no region starts from noise.
with yearly as (
    select
        scenario, region, is_root, base_year, last_year, year, origin, age,
        fsum(births_at_age) as births,
        fsum(exposure) filter (where sex = 'female') as women,
        coalesce({{ fertility_rate() }}, 0) as own_rate
    from ({{ recent_history('fertility', 'beta', 'regional_trend_window') }})
    where age between 10 and 59
    group by all
),

of_root as (
    select scenario, year, origin, age, own_rate as root_rate
    from yearly
    where is_root
)

select
    scenario, region, base_year, last_year, year, origin, age, root_rate,
    {{ shrunk_rate('births', 'women', 'root_rate') }} as rate
from yearly
inner join of_root using (scenario, year, origin, age)
where not is_root
