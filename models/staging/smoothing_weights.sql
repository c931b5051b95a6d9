-- Smoothing is linear, so each kernel is worked out once: what one migrant of each source age
-- becomes. A kernel first shares out the oldest ages, and then takes up to three moving averages.
{% set series = ['kernel', 'source_age'] %}

with kernels as (
    select kernel, tail, [first_reach, second_reach, third_reach] as reaches
    from {{ ref('cohortes', 'smoothing_kernels') }}
),

spread as (
    select
        kernel, sources.age as source_age, ages.age,
        if(kernel = 'retirement' and ages.age between 60 and 70, [1, 0, 0], reaches) as reach,
        case
            -- Evenly from 85 to 95, and then falling to nothing at 100.
            when tail = 'tapered' and source_age >= 85
                then if(ages.age >= 85, least((100 - ages.age) / 5, 1) / 13, 0)
            when tail = 'level' and source_age >= 84 then if(ages.age >= 84, 1 / 17, 0)
            else (ages.age = source_age)::double
        end as weight
    from kernels
    cross join {{ ref('cohortes', 'stg_standards') }} as sources
    cross join {{ ref('cohortes', 'stg_standards') }} as ages
),

once as (
    select * replace ({{ moving_average_over_age('weight', series, 'reach[1]') }} as weight)
    from spread
),

twice as (
    select * replace ({{ moving_average_over_age('weight', series, 'reach[2]') }} as weight)
    from once
),

thrice as (
    select * replace ({{ moving_average_over_age('weight', series, 'reach[3]') }} as weight)
    from twice
),

totals as (
    select *, sum(weight) over (partition by kernel, source_age) as at_all_ages
    from thrice
)

select
    kernel, age,
    list(greatest(weight, 0) order by source_age)::double[101] as weights,
    list(at_all_ages order by source_age)::double[101] as all_weights
from totals
group by all
