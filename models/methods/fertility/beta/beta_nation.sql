-- The root's last observed rates, changed as a Beta curve changes when its mean moves and its
-- variance stays, and rescaled to the assumed total.
with last_rates as (
    select
        scenario, region, base_year, last_year, origin, age,
        coalesce({{ fertility_rate() }}, 0) as last_rate
    from ({{ recent_history('fertility', 'beta', 1) }})
    where is_root and age between 10 and 59
    group by all
),

last_moments as (
    select
        scenario, origin,
        fsum(last_rate) as last_total,
        {{ mean_age('last_rate') }} as last_mean,
        fsum(last_rate * (age + 0.5) ** 2) / nullif(last_total, 0) - last_mean ** 2 as variance,
        unnest(generate_series(max(base_year) - 1, max(last_year)))::integer as year
    from last_rates
    group by scenario, origin
),

moments as (
    select
        past.scenario, past.origin, past.year, variance,
        last_total * coalesce(
            arg_max(ratio, detail) filter (where parameter = 'total_fertility'), 1
        ) as total,
        last_mean + coalesce(
            arg_max(difference, detail) filter (where parameter = 'mean_age_at_birth'), 0
        ) as mean_age
    from last_moments as past
    left join {{ ref('cohortes', 'stated_changes') }} as stated
        on
            past.scenario = stated.scenario and past.year = stated.year
            and stated.origin in (past.origin, 'all')
    group by past.scenario, past.origin, past.year, variance, last_total, last_mean
),

shapes as (
    -- The curve's support is exact ages 15 to 50.
    select
        scenario, origin, year, total,
        {{ clipped('(mean_age - 15) / 35', 0.02, 0.98) }} as m,
        greatest(m * (1 - m) / (greatest(variance, 1) / 35 ** 2) - 1, 1) as k,
        m * k as a,
        (1 - m) * k as b
    from moments
),

changed as (
    -- The Beta function is the same at every age, so rescaling takes it out.
    select
        scenario, region, shapes.year, origin, age, shapes.total,
        ({{ clipped('age', 15, 49) }} + 0.5 - 15) / 35 as x,
        last_rate * x ** (shapes.a - observed.a) * (1 - x) ** (shapes.b - observed.b) as weight
    from last_rates
    inner join shapes using (scenario, origin)
    inner join shapes as observed using (scenario, origin)
    where observed.year = base_year - 1 and shapes.year >= base_year
)

select
    scenario, region, year, origin, age,
    coalesce(total * {{ share_of('weight', ['scenario', 'year', 'origin']) }}, 0) as rate
from changed
