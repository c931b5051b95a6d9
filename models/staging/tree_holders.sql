-- Each region of the data set's whole tree, with itself and with every region above it.
with recursive descent as (
    select region, [region] as holders
    from {{ ref('cohortes', 'stg_regions') }}
    where parent is null
    union all
    select child.region, list_append(descent.holders, child.region) as holders
    from descent
    inner join {{ ref('cohortes', 'stg_regions') }} as child on descent.region = child.parent
)

select
    region,
    region not in (select parent from {{ ref('cohortes', 'stg_regions') }} where parent is not null)
        as is_finest,
    unnest(holders) as holder,
    (generate_subscripts(holders, 1) - 1)::integer as holder_level
from descent
