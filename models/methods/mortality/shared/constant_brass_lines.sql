-- Each region's Brass line against its parent's logits, fitted to the pooled window or stated, and
-- held. Two such lines compose to a third, so each is carried down the tree to one against the
-- root.
with recursive pooled as (
    select
        scenario, region, is_root, sex, age,
        fsum(deaths_at_age) as died,
        fsum(exposure) as exposed
    from ({{ recent_history(
        'mortality', ['exponential', 'lee_carter', 'heligman_pollard'], 'brass_window', true,
        lag=fit_lag('mortality')
    ) }})
    group by all
),

logits as (
    {{ survivor_logits('pooled', ['scenario', 'sex']) }}
),

fits as (
    select
        scenario, regional.region, sex,
        regr_intercept(regional.logit, above.logit order by age) as fitted_alpha,
        regr_slope(regional.logit, above.logit order by age) as fitted_beta
    from logits as regional
    inner join {{ ref('cohortes', 'stg_regions') }} using (region)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join logits as above using (scenario, sex, age)
    where above.region = parent and age between brass_first_age and 90
    group by all
    having isfinite(fitted_beta) and fitted_beta > 0
),

steps as (
    select
        scenario, region, sex, parent,
        coalesce(brass_alpha, fitted_alpha, 0) as alpha,
        coalesce(brass_beta, fitted_beta, 1) as beta
    from (select distinct scenario, region, sex from pooled) as series
    inner join {{ ref('cohortes', 'stg_regions') }} using (region)
    left join fits using (scenario, region, sex)
    left join ({{ stated_constant('brass_alpha') }}) using (scenario, region, sex)
    left join ({{ stated_constant('brass_beta') }}) using (scenario, region, sex)
),

chained as (
    select distinct scenario, region, sex, 0::double as alpha, 1::double as beta
    from pooled
    where is_root
    union all
    select
        scenario, steps.region, sex,
        steps.alpha + steps.beta * chained.alpha as alpha, steps.beta * chained.beta as beta
    from chained
    inner join steps using (scenario, sex)
    where parent = chained.region
)

select chained.*, unnest(generate_series(base_year, last_year))::integer as year
from chained
inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
