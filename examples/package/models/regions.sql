-- cohortes has a model of this name too. Each project's `ref('regions')` finds its own.
select 'TOWN' as region, 'The town' as name, null as parent
union all
select district, name, 'TOWN' from {{ ref('districts') }}
