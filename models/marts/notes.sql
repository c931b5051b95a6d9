with reconciled as (
    select
        'observed' as scenario, topic, 'reconciled' as kind,
        format(
            '{} disagrees with other counts in {} years, by {:.3f}% of a year at most.',
            file, count(*), 100 * max(gap)
        ) as note
    from (
        select topic, file, year, fsum(abs(found - given)) / nullif(fsum(abs(given)), 0) as gap
        from {{ ref('cohortes', 'given_counts') }}
        group by all
    )
    where gap > 1e-6
    group by topic, file
),

standard_rates as (
    select
        scenario, 'deaths' as topic, 'fallback' as kind,
        format(
            '{} rows of life_tables have no rate of their own, and take a standard one.',
            sum(standard_ages)
        ) as note
    from {{ ref('cohortes', 'vital_measures') }}
    where standard_ages > 0
    group by scenario
),

empty_ages as (
    select
        scenario, 'fertility' as topic, 'estimated' as kind,
        format(
            'From {}, {} ({}) has no women at some fertile ages. The stated fertility holds of '
            || 'the assumed rates; the published rates are 0 at those ages.',
            min(year), region, origin
        ) as note
    from {{ ref('cohortes', 'assumption_results') }}
    where is_unmeasurable
    group by scenario, region, origin
),

synthetic as (
    select
        'observed' as scenario, 'inputs' as topic, 'synthetic' as kind,
        'The data is synthetic: it describes no real population.' as note
    from {{ ref('cohortes', 'stg_build') }}
    where is_synthetic
)

select scenario, topic, kind, note from {{ ref('cohortes', 'stg_notes') }}
union all
select scenario, topic, kind, note from {{ ref('cohortes', 'accounts') }} where part = 'notes'
union all
select scenario, topic, kind, note from {{ ref('cohortes', 'projection') }} where part = 'notes'
union all
select * from {{ ref('cohortes', 'method_notes') }} where {{ is_published() }}
union all
select * from {{ ref('cohortes', 'household_notes') }} where {{ is_published() }}
union all
select * from reconciled
union all
select * from standard_rates
union all
select * from empty_ages
union all
select * from synthetic
