-- Each region's survivors against the root's, as a line between their logits over ages 40 to 95.
-- Its intercept and slope follow log trends. Thin cells lean on the root's rate.
{% set table = ['scenario', 'region', 'is_root', 'base_year', 'last_year', 'year', 'sex'] %}

with yearly as (
    select
        {{ table | join(', ') }}, age,
        fsum(deaths_at_age) as died,
        fsum(exposure) as exposed,
        {{ death_rate() }} as own_rate
    from ({{ recent_history('mortality', 'logistic', 'regional_trend_window') }})
    group by all
),

of_root as (
    select scenario, year, sex, age, own_rate as root_rate
    from yearly
    where is_root
),

rates as (
    select
        *,
        if(is_root, root_rate, {{ shrunk_rate('died', 'exposed', 'root_rate') }}) as death_rate
    from yearly
    inner join of_root using (scenario, year, sex, age)
),

logits as (
    select {{ table | join(', ') }}, age, {{ brass_logit('survivors') }} as logit
    from ({{ life_table('rates', table) }})
    where age between 40 and 95 and survivors < 1
),

fits as (
    select
        scenario, own.region, own.base_year, own.last_year, year, sex,
        regr_intercept(own.logit, root.logit order by age) as alpha,
        regr_slope(own.logit, root.logit order by age) as beta
    from logits as own
    inner join logits as root using (scenario, year, sex, age)
    where root.is_root and not own.is_root
    group by all
    having isfinite(beta) and beta > 0
)

select scenario, region, sex, year, alpha, beta
from ({{ log_trend('fits', ['alpha', 'beta'], ['scenario', 'region', 'sex']) }})
