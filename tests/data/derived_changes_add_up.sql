with earlier as (
    select scenario, measure, region, year + 1 as year, persons as before
    from {{ ref('cohortes', 'derived_counts') }}
    where scenario <> 'observed'
)

select *
from {{ ref('cohortes', 'derived_counts') }}
inner join earlier using (scenario, measure, region, year)
where
    {{ differs('before + change', 'persons') }}
    or {{ differs('before + from_population + from_rates', 'persons') }}
