-- The share of boys, and the share of foreign mothers' children who are foreign themselves.
with yearly as (
    select
        scenario, year, foreign_newborn_share,
        year >= base_year - sex_ratio_window as counts_for_sex,
        year >= base_year - naturalisation_window as counts_for_origin,
        fsum(births) filter (where sex = 'male') / nullif(fsum(births), 0) as boys_share,
        fsum(births) as born,
        fsum(births) filter (where origin = 'foreign') as foreign_newborns,
        fsum(births_at_age) filter (where origin = 'foreign') as to_foreign_mothers
    from {{ ref('cohortes', 'history') }}
    cross join {{ ref('cohortes', 'stg_scenarios') }}
    where region in (select region from {{ ref('cohortes', 'stg_build') }})
    group by all
)

select
    scenario,
    -- Under 5,000 births, the share is shrunk towards the usual one.
    least(fsum(born) filter (where counts_for_sex) / 5000, 1) as trust,
    trust * coalesce(favg(boys_share) filter (where counts_for_sex), 0)
    + (1 - trust) * (
        select any_value(boys_share) from {{ ref('cohortes', 'stg_standards') }}
    ) as boys_share,
    coalesce(
        any_value(foreign_newborn_share),
        {{ rate('if(counts_for_origin, foreign_newborns, 0)',
                'if(counts_for_origin, to_foreign_mothers, 0)') }},
        0
    ) as foreign_share
from yearly
group by all
