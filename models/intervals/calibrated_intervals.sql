-- The simulated intervals, widened or narrowed to match the errors of trial forecasts from earlier
-- years: by level, size of place and horizon. The ratio is shrunk towards 1, with half weight at
-- five trials. The trials hold natural growth, which saves running the engine from each start.
{% set places = 'scenario, tier, size_class' %}

with forecasts as (
    select *, floor(log10(size)) as size_class, year - start + 1 as horizon
    from {{ method_step('combined_forecasts') }}
),

errors as (
    select
        {{ places }}, start, horizon,
        fsum(root_rate + gap - found + natural_error)
            over (partition by scenario, start, region order by year) as error
    from forecasts
    where found is not null
),

past as (
    select
        {{ places }}, horizon, quantile_cont(abs(error), 0.8) as past_error,
        count(distinct start) as starts
    from errors
    group by all
),

simulated as (
    select {{ places }}, region, totals.year, horizon, p50, ln(p90 / p10) / 2 as half_width
    from {{ ref('cohortes', 'simulation') }} as totals
    inner join forecasts using (scenario, region)
    where
        measure = 'population' and sex = 'all' and age_group = 'all' and p10 > 0
        and found is null and forecasts.year = totals.year - 1
),

ratios as (
    -- A horizon takes the evidence of the shorter ones too, as the longest have few starts.
    select
        {{ places }}, horizon,
        exp(
            fsum(starts * ln(greatest(past_error / nullif(usual_width, 0), 0.1))) over so_far
            / fsum(starts) over so_far * {{ credibility('max(starts) over so_far', 5) }}
        ) as ratio
    from (
        select {{ places }}, horizon, median(half_width) as usual_width from simulated group by all
    ) as usual
    left join past using ({{ places }}, horizon)
    window so_far as (partition by {{ places }} order by horizon)
),

widths as (
    select scenario, tier, region, year, p50 * half_width as width, coalesce(ratio, 1) as ratio
    from simulated
    inner join ratios using ({{ places }}, horizon)
),

parts as (
    select
        scenario, holder as region, year, fsum(width) as all_width,
        {{ rate('width * ratio', 'width') }} as regions_ratio
    from widths
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where tier = -1
    group by all
),

stretches as (
    -- A parent stays narrower than its regions added up, as their errors partly cancel.
    select
        scenario, region, year,
        least(ratio, regions_ratio * greatest(0.95 * all_width / nullif(width, 0), 1)) as ratio
    from widths
    left join parts using (scenario, region, year)
)

select
    scenario, measure, region, sex, age_group, year, p50
    {%- for quantile in ['p025', 'p10', 'p90', 'p975'] %},
        if(
            measure = 'life_expectancy' or p025 <= 0 or ratio is null, {{ quantile }},
            p50 * ({{ quantile }} / p50) ** ratio
    ) as {{ quantile }}
    {%- endfor %}
from {{ ref('cohortes', 'simulation') }}
left join stretches using (scenario, region, year)
