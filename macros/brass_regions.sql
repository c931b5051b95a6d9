{# The death rates of `nation`, and each region's from its Brass α and β in `lines`. #}
{% macro with_brass_regions(nation, lines) -%}
with of_root as (
    select scenario, year, sex, age, survivors, death_rate as root_rate
    from ({{ life_table(nation, ['scenario', 'year', 'sex']) }})
),

regional as (
    -- A region that could not be fitted takes the root's survivors.
    select
        scenario, region, year, sex, age, root_rate,
        coalesce(alpha, 0) + greatest(coalesce(beta, 1), 0.1) * {{ brass_logit('survivors') }}
            as logit,
        if(age = 0, 1, {{ survivors_from_logit('logit') }}) as alive
    from of_root
    inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario)
    left join {{ lines }} using (scenario, region, sex, year)
    where not is_root and not is_parent and year <= last_year
),

closed_ages as (
    select
        *,
        {{ clipped('1 - lead(alive) over ages / nullif(alive, 0)', 0, 0.99) }} as dying,
        {{ death_rate_from('dying') }} as regional_rate
    from regional
    window ages as (partition by scenario, region, year, sex order by age)
)

select scenario, region, year, sex, age, death_rate from {{ nation }}
union all
select
    scenario, region, year, sex, age,
    -- The open age group has the same ratio to the root's rate as age 99.
    coalesce(regional_rate, root_rate * lag(regional_rate / nullif(root_rate, 0)) over ages, root_rate)
        as death_rate
from closed_ages
window ages as (partition by scenario, region, year, sex order by age)
{%- endmacro %}

{#
    The logits of each region's survivors, for each `per`, from its `died` and `exposed` by age.
    Cells with few deaths are shrunk towards the root's rate.
#}
{% macro survivor_logits(counts, per) -%}
{%- set keys = per | join(', ') -%}
with of_root as (
    select {{ keys }}, age, died / nullif(exposed, 0) as root_rate
    from {{ counts }}
    where is_root
),

rates as (
    select
        *,
        if(is_root, root_rate, {{ shrunk_rate('died', 'exposed', 'root_rate') }}) as death_rate
    from {{ counts }}
    inner join of_root using ({{ keys }}, age)
)

select {{ keys }}, region, is_root, age, {{ brass_logit('survivors') }} as logit
from ({{ life_table('rates', per + ['region', 'is_root']) }})
where survivors < 1
{%- endmacro %}

{#
    `value` under two moving averages of five ages within each `per`, as the column `twice`.
    Infants and the open group are unlike their neighbours, and stay out. The window shrinks on
    both sides near them: cut on one side, it would bias a curve as steep as mortality's.
#}
{% macro twice_averaged(relation, value, per) -%}
{%- set reach = 'greatest(least(2, age - 1, 99 - age), 0)' -%}
select *, {{ moving_average_over_age('once', per, reach) }} as twice
from (select *, {{ moving_average_over_age(value, per, reach) }} as once from {{ relation }})
{%- endmacro %}

{#
    The `death_probability` of past life tables under two moving averages of five, as `twice`: over
    ages, or over years, where the window is cut short at both ends.
#}
{% macro smoothed_risks(tables) -%}
{%- set years = 'over (partition by scenario, sex, age order by year rows between 2 preceding and 2 following)' -%}
select * replace (if(is_smoothed_over_years, avg(over_years) {{ years }}, twice) as twice)
from (
    select *, avg(death_probability) {{ years }} as over_years
    from ({{ twice_averaged(tables, 'death_probability', ['scenario', 'year', 'sex']) }})
)
{%- endmacro %}
