-- Log trends in each region's differential, median age and interquartile range. Each goes on from
-- its last observed value.
{% set series = ['scenario', 'region', 'origin'] %}
{% set keys = series | join(', ') %}

with shares as (
    select *, {{ share_of('rate', series + ['year']) }} as share
    from {{ ref('gompertz_history') }}
),

cumulated as (
    select *, sum(share) over (partition by {{ keys }}, year order by age) as up_to
    from shares
),

yearly as (
    select
        {{ keys }}, base_year, last_year, year,
        fsum(rate) / nullif(fsum(root_rate), 0) as differential,
        {{ age_at(0.5, 'up_to', 'share') }} as median_age,
        {{ age_at(0.75, 'up_to', 'share') }} - {{ age_at(0.25, 'up_to', 'share') }} as spread
    from cumulated
    group by all
),

trends as (
    {{ log_trend('yearly', ['differential', 'median_age', 'spread'], series) }}
)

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
