-- The window's births over its woman-years. Cells with few births are shrunk towards the root's.
with recent as (
    {{ recent_history('fertility', ['constant', 'supplied'], 'fertility_window') }}
),

of_all_origins as (
    select scenario, age, coalesce({{ fertility_rate() }}, 0) as general_rate
    from recent
    where is_root
    group by all
),

pooled as (
    select
        scenario, region, is_root, base_year as year, origin, age,
        fsum(births_at_age) as births,
        fsum(exposure) filter (where sex = 'female') as women,
        {{ fertility_rate() }} as observed_rate
    from recent
    group by all
),

of_root as (
    select scenario, origin, age, coalesce(observed_rate, general_rate) as root_rate
    from pooled
    inner join of_all_origins using (scenario, age)
    where is_root
)

select
    scenario, region, year, origin, age,
    if(is_root, root_rate, {{ shrunk_rate('births', 'women', 'root_rate') }}) as rate
from pooled
inner join of_root using (scenario, origin, age)
