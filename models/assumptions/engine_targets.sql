-- The stated targets, with a root's total split by sex where the method fixes that split and the
-- scenario states nothing about one sex alone.
with targets as (
    select
        *,
        bool_and(sex = 'all' and measure <> 'male_share')
            over (partition by scenario, component, year)
        and region in (select region from {{ ref('cohortes', 'stg_build') }}) as is_divisible
    from {{ ref('cohortes', 'assumption_targets') }}
)

select
    targets.* exclude (is_divisible)
    replace (coalesce(shares.sex, targets.sex) as sex, value * coalesce(share, 1) as value)
from targets
left join {{ ref('cohortes', 'emigration_sex_shares') }} as shares
    on
        is_divisible and targets.scenario = shares.scenario
        and targets.parameter = shares.parameter and targets.origin = shares.origin
