-- Smoothing is linear, so it is worked out once: what one migrant of each source age becomes.
-- Ages 85 and over share their sum, evenly to 95 and then falling to nothing at 100. Three moving
-- averages of five ages follow.
with spread as (
    select
        sources.age as source_age, ages.age,
        case
            when source_age < 85 then (ages.age = source_age)::double
            when ages.age >= 85 then least((100 - ages.age) / 5, 1) / 13
            else 0
        end as weight
    from {{ ref('stg_standards') }} as sources
    cross join {{ ref('stg_standards') }} as ages
),

once as (
    select source_age, age, {{ moving_average_over_age('weight', ['source_age']) }} as weight
    from spread
),

twice as (
    select source_age, age, {{ moving_average_over_age('weight', ['source_age']) }} as weight
    from once
),

thrice as (
    select source_age, age, {{ moving_average_over_age('weight', ['source_age']) }} as weight
    from twice
),

totals as (
    select *, sum(weight) over (partition by source_age) as at_all_ages
    from thrice
)

select
    age,
    list(greatest(weight, 0) order by source_age)::double[101] as weights,
    list(at_all_ages order by source_age)::double[101] as all_weights
from totals
group by age
