-- Log trends in each region's differential, median age and interquartile range. Each goes on from
-- its last observed value. The differential is to the root in `beta`, and otherwise to the parent.
{% set series = ['scenario', 'region', 'origin'] %}
{% set keys = series | join(', ') %}

with shares as (
    select past.*, {{ share_of('rate', series + ['year']) }} as share
    from {{ ref('cohortes', 'fertility_history') }} as past
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where method in ('beta', 'cohort_trends') and year >= past.base_year - regional_trend_window
),

cumulated as (
    select *, sum(share) over (partition by {{ keys }}, year order by age) as up_to
    from shares
),

totals as (
    select
        {{ keys }}, method, is_root, base_year, last_year, year,
        fsum(rate) as total,
        {{ age_at(0.5, 'up_to', 'share') }} as median_age,
        {{ age_at(0.75, 'up_to', 'share') }} - {{ age_at(0.25, 'up_to', 'share') }} as spread
    from cumulated
    group by all
),

yearly as (
    select regional.*, regional.total / nullif(reference.total, 0) as differential
    from totals as regional
    inner join {{ ref('cohortes', 'stg_regions') }} using (region)
    inner join totals as reference using (scenario, origin, year)
    where
        not regional.is_root
        and if(regional.method = 'beta', reference.is_root, reference.region = parent)
),

trends as (
    {{ log_trend('yearly', ['differential', 'median_age', 'spread'], series) }}
),

joined as (
    select
        {{ keys }}, trends.year,
        observed.differential * {{ clipped('trends.differential / differential_start', 0.5, 2) }}
            as differential,
        {{ clipped('observed.median_age + trends.median_age - median_age_start', 15, 50) }}
            as median_age,
        {{ clipped('spread_start / trends.spread', 0.5, 2) }} as beta
    from trends
    inner join yearly as observed using ({{ keys }})
    where observed.year = observed.base_year - 1 and observed.differential is not null
)

select
    scenario, regional.region, origin, year, regional.median_age, regional.beta,
    product(above.differential order by holder_level) as differential
from joined as regional
inner join {{ ref('cohortes', 'region_holders') }} using (region)
inner join joined as above using (scenario, origin, year)
where is_finest and above.region = holder
group by all
