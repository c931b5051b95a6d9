-- Each region's survivors against the root's, as a line between their logits over ages 40 to 95.
-- Its intercept and slope follow log trends.
with yearly as (
    select
        scenario, region, is_root, base_year, last_year, year, sex, age,
        fsum(deaths_at_age) as died, fsum(exposure) as exposed
    from ({{ recent_history(
        'mortality', 'logistic', 'regional_trend_window', lag=fit_lag('mortality')
    ) }})
    group by all
),

logits as (
    {{ survivor_logits('yearly', ['scenario', 'year', 'sex']) }}
),

fits as (
    select
        scenario, regional.region, base_year, last_year, year, sex,
        regr_intercept(regional.logit, root.logit order by age) as alpha,
        regr_slope(regional.logit, root.logit order by age) as beta
    from logits as regional
    inner join (select distinct scenario, region, base_year, last_year from yearly) as spans
        using (scenario, region)
    inner join logits as root using (scenario, year, sex, age)
    where root.is_root and not regional.is_root and age between 40 and 95
    group by all
    having isfinite(beta) and beta > 0
)

select scenario, region, sex, year, alpha, beta
from ({{ log_trend('fits', ['alpha', 'beta'], ['scenario', 'region', 'sex']) }})
