-- Brass's relational Gompertz model with Zeng's parameters. Each year is a linear map of the
-- previous year's gompits, so the chain of years is one map of the last observed year's:
-- Y(age) = Y(0.5) + β·(Y₀(age) − Y₀(median)), where β is the ratio of interquartile ranges.
{% set series = ['scenario', 'region', 'origin'] %}
{% set keys = series | join(', ') %}

with last_observed as (
    select * from {{ ref('cohortes', 'fertility_history') }}
    where year = base_year - 1 and not is_root and method <> 'age_trends'
),

smoothed as (
    select
        {{ keys }}, method, base_year, age,
        if(method = 'beta', {{ moving_average_over_age('rate', series) }}, greatest(resistant, 0))
            as last_rate
    from ({{ resistant_smoothing('last_observed', 'rate', series) }})
),

cumulated as (
    select
        *,
        sum(last_rate) over (partition by {{ keys }} order by age)
        / nullif(sum(last_rate) over (partition by {{ keys }}), 0) as up_to
    from smoothed
),

gompits as (
    select
        *,
        {{ gompit('up_to') }} as at_end,
        lag(at_end, 1, {{ gompit(0) }}) over (partition by {{ keys }} order by age) as at_start
    from cumulated
),

maps as (
    select
        {{ keys }}, year, differential, beta,
        {{ gompit(0.5) }} - beta * (at_start + (at_end - at_start) * (median_age - age)) as alpha
    from {{ ref('cohortes', 'gompertz_trends') }}
    inner join gompits using ({{ keys }})
    where age = floor(median_age)
),

modelled as (
    select
        {{ keys }}, method, year, age, differential, last_rate,
        {{ share_from_gompit('alpha + beta * at_end') }}
        - {{ share_from_gompit('alpha + beta * at_start') }} as share
    from gompits
    inner join maps using ({{ keys }})
),

resmoothed as (
    select *, {{ moving_average_over_age('share', series + ['year']) }} as model
    from modelled
),

joined as (
    -- In `beta` only the model's change is applied, to follow on from the last observed year.
    select
        *,
        first(model) over (partition by {{ keys }}, age order by year) as last_model,
        case
            when method <> 'beta' then share
            when last_model > 1e-12 then last_rate * model / last_model
            else 0
        end as weight
    from resmoothed
),

of_root as (
    select scenario, year, origin, fsum(rate) as root_total
    from (
        select * from {{ ref('cohortes', 'beta_nation') }}
        union all by name
        select * from {{ ref('cohortes', 'trended_fertility') }}
    )
    group by all
)

select
    scenario, method, region, year, origin, age,
    coalesce(root_total * differential * {{ share_of('weight', series + ['year']) }}, 0) as rate
from joined
inner join of_root using (scenario, year, origin)
