-- In every cell, the finest regions add up to the root: the stock, and each component.
{% set cell = 'scenario, year, sex, origin, age' %}

with stocks as (
    select {{ cell }}, fsum(population) as regional
    from {{ ref('cohortes', 'population') }}
    group by all
),

flows as (
    select
        {{ cell }}, fsum(births) as born, fsum(deaths) as died, fsum(immigration) as arrived,
        fsum(emigration) as departed, fsum(naturalisations) as naturalised
    from {{ ref('cohortes', 'components') }}
    group by all
)

select {{ cell }}
from stocks
left join {{ ref('cohortes', 'national_population') }} using ({{ cell }})
where {{ differs('regional', 'population') }}
union all
select {{ cell }}
from flows
left join {{ ref('cohortes', 'national_components') }} using ({{ cell }})
where
    {{ differs('born', 'births') }}
    or {{ differs('died', 'deaths') }}
    or {{ differs('arrived', 'immigration') }}
    or {{ differs('departed', 'emigration') }}
    or {{ differs('naturalised', 'naturalisations') }}
