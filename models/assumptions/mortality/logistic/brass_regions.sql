-- The root's projected survivors, carried to each region through its line of logits.
with of_root as (
    select scenario, year, sex, age, survivors, death_rate as root_rate
    from ({{ life_table(ref('logistic_nation'), ['scenario', 'year', 'sex']) }})
),

regional as (
    -- A region that could not be fitted is like the root.
    select
        scenario, region, year, sex, age, root_rate,
        coalesce(alpha, 0) + greatest(coalesce(beta, 1), 0.1) * {{ brass_logit('survivors') }}
            as logit,
        if(age = 0, 1, {{ survivors_from_logit('logit') }}) as alive
    from of_root
    inner join {{ ref('scenario_regions') }} using (scenario)
    left join {{ ref('brass_parameters') }} using (scenario, region, sex, year)
    where not is_root and year <= last_year
),

closed_ages as (
    select
        *,
        {{ clipped('1 - lead(alive) over ages / alive', 0, 0.99) }} as dying,
        {{ death_rate_from('dying') }} as own_rate
    from regional
    window ages as (partition by scenario, region, year, sex order by age)
)

select
    scenario, region, year, sex, age,
    -- The open group stands to the root's as age 99 does.
    coalesce(own_rate, root_rate * lag(own_rate / nullif(root_rate, 0)) over ages, root_rate)
        as death_rate
from closed_ages
window ages as (partition by scenario, region, year, sex order by age)
