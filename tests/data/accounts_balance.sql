-- Start + births − deaths + arrivals − departures = end, in every cell. A projection leaves
-- nothing unexplained.
with cells as (
    select * from {{ ref('cohortes', 'components') }}
    union all by name
    select *, 0 as moves_in, 0 as moves_out from {{ ref('cohortes', 'national_components') }}
),

balances as (
    select
        *,
        population_start + births - deaths + immigration - emigration + moves_in - moves_out
        + naturalisations + unexplained as balance
    from cells
)

select *
from balances
where {{ differs('balance', 'population_end') }} or (scenario <> 'observed' and unexplained <> 0)
