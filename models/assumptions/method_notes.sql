{{ config(materialized='view') }}

select * from ({{ union_of('notes', ['scenario', 'topic', 'kind', 'note']) }})
union all
select
    scenario, 'projection' as topic, 'reconciled' as kind,
    format(
        'follows the supplied projection {}. Its flows are those of the scenario''s methods, '
        || 'with the difference counted as immigration and emigration.', projection
    ) as note
from {{ ref('stg_scenarios') }}
where projection is not null
