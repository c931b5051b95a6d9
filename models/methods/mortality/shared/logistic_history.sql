-- The root's life tables over the years that the logistic curve is fitted to.
{% set methods = ['logistic', 'heligman_pollard'] %}
{% set lag = fit_lag('mortality') %}

with rates as (
    select scenario, region, year, sex, age, {{ death_rate() }} as death_rate
    from ({{ recent_history('mortality', methods, 'life_expectancy_window', lag=lag) }})
    where is_root
    group by all
)

select * from ({{ life_table('rates', ['scenario', 'region', 'year', 'sex']) }})
