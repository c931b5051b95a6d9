-- The finest regions where a year has their flows, and else the root.
with flows as (
    select totals.*, level, is_finest
    from {{ ref('cohortes', 'indicators') }} as totals
    inner join {{ ref('cohortes', 'regions') }} using (region)
    where births is not null
)

select
    scenario, year,
    cast(cast(year as text) || '-' || about.reference_date as date) as date,
    region, name as region_name, root_name,
    level_1_name, level_2_name, level_3_name, level_4_name, level_5_name,
    births, deaths, immigration, emigration, moves_in - moves_out as net_moves, natural_growth,
    net_migration
from flows
inner join {{ ref('cohortes', 'region_names') }} using (region)
cross join (select reference_date from {{ ref('cohortes', 'release') }}) as about
where
    flows.is_finest
    or flows.level = 0 and not exists (
        select 1 from flows as parts
        where parts.is_finest and parts.scenario = flows.scenario and parts.year = flows.year
    )
