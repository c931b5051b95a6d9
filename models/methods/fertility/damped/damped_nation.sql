-- The root's last rates, carried on by each age's recent trend, which fades year by year.
with recent as (
    {{ recent_history('fertility', 'damped', 'fertility_window') }}
),

yearly as (
    select
        scenario, region, base_year, last_year, year, origin, age,
        fsum(births_at_age) as births, fsum(exposure) filter (where sex = 'female') as women
    from recent
    where is_root and age between 10 and 59
    group by all
),

trended as (
    -- A region that is built alone has the whole data set's trend, as it does inside it.
    select
        scenario, year, age, coalesce(any_value(tree.births), fsum(yearly.births)) as births,
        coalesce(any_value(tree.women), fsum(yearly.women)) as women
    from yearly
    left join {{ ref('cohortes', 'tree_fertility') }} as tree using (year, age)
    group by all
),

nearby as (
    select
        scenario, year, age,
        {{ moving_average_over_age('births', ['scenario', 'year']) }} as near_births,
        {{ moving_average_over_age('women', ['scenario', 'year']) }} as near_women
    from trended
),

trends as (
    -- A trend from few births is noisy, so it is shrunk towards zero: by half at 1,000 births. It
    -- needs at least three years.
    select
        scenario, age,
        regr_slope(ln(near_births / near_women), year order by year)
        * {{ credibility('5 * fsum(near_births)', 1000) }} as slope
    from nearby
    where near_births > 0 and near_women > 0
    group by all
    having count(*) > 2
),

of_window as (
    select scenario, age, coalesce({{ rate('births', 'women') }}, 0) as general_rate
    from yearly
    group by all
),

of_tree as (
    select
        scenario, age,
        {{ rate('births', 'women') }} * arg_max(women, year) as expected,
        {{ shrunk_ratio('arg_max(births, year)', 'expected', 1, 100) }} as last_over_window
    from trended
    semi join {{ ref('cohortes', 'tree_fertility') }} using (year)
    group by all
),

starts as (
    -- The last year's rate is shrunk towards the window's, and each origin's towards that of all
    -- women. For a region built alone, the window's rate is first moved as the whole data set's
    -- moved.
    select
        scenario, region, base_year, last_year, origin, age,
        {{ shrunk_ratio('fsum(births)', 'general_rate * fsum(women)', 1, 10) }} as of_origin,
        general_rate * {{ shrunk_ratio(
            'arg_max(births, year)', 'general_rate * arg_max(women, year)',
            'of_origin * coalesce(last_over_window, 1)', 100
        ) }} as start_rate
    from yearly
    inner join of_window using (scenario, age)
    left join of_tree using (scenario, age)
    group by scenario, region, base_year, last_year, origin, age, general_rate, last_over_window
),

years as (
    select *, unnest(generate_series(base_year, last_year))::integer as year
    from starts
),

dampings as (
    select scenario, fertility_damping as damping from {{ ref('cohortes', 'stg_scenarios') }}
)

select
    scenario, region, base_year, year, origin, age,
    start_rate * exp(
        coalesce({{ clipped('slope', -0.1, 0.1) }}, 0)
        * damping * (1 - damping ** (year - base_year + 1)) / (1 - damping)
    ) as rate
from years
inner join dampings using (scenario)
left join trends using (scenario, age)
