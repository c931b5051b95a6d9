with latest as (
    select * from {{ ref('cohortes', 'surveyed_headship') }}
    qualify year = max(year) over (partition by scenario)
),

texts as (
    select
        scenario, 'estimated' as kind,
        format(
            '{} of {} cells of the {} survey are a sample, and lean on wider ones by their error.',
            count_if(is_sampled), count(*), year
        ) as note
    from latest
    where area <> ''
    group by scenario, year
    having bool_or(is_sampled)
    union all
    select distinct
        scenario, 'fallback' as kind,
        'there is no headship table: counted households take a standard shape by age.' as note
    from latest
    where
        year in (
            select year from {{ ref('cohortes', 'stg_headship') }}
            where file is null
        )
    union all
    select distinct
        scenario, 'estimated' as kind, 'foreigners have one set of rates for all regions.' as note
    from latest
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where pool_foreign_headship = 1 and origin = 'foreign'
    union all
    select distinct
        scenario, 'borrowed' as kind, format('the latest survey is that of {}.', year) as note
    from latest
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where year < base_year
    union all
    select distinct
        scenario, 'fallback' as kind,
        'the build has no population for the survey''s areas and year: none is rescaled.' as note
    from latest
    anti join {{ ref('cohortes', 'stg_headship') }} as survey
        on latest.year = survey.year and is_unweighted
    where
        not is_rescaled and scenario not in (
            select scenario from {{ ref('cohortes', 'household_levels') }}
        )
    union all
    select
        scenario, 'borrowed' as kind,
        format('{} regions were not surveyed, and take pooled rates.', count(distinct region))
            as note
    from {{ ref('cohortes', 'assumed_headship') }}
    where area = '' and region not in (select region from {{ ref('cohortes', 'stg_build') }})
    group by scenario
    union all
    select
        scenario, 'fallback' as kind,
        'there is no headship table up to the base year, so there are no households.' as note
    from {{ ref('cohortes', 'stg_scenarios') }}
    anti join latest using (scenario)
    union all
    select
        scenario, 'fallback' as kind,
        'there is no household_sizes table up to the base year: no sizes'
        || if(headship_method = 'propensity', ', and rates are held.', '.') as note
    from {{ ref('cohortes', 'stg_scenarios') }}
    semi join latest using (scenario)
    anti join {{ ref('cohortes', 'size_propensities') }} using (scenario)
    union all
    select distinct
        scenario, 'ignored' as kind,
        format('{} counts the households of a wider place, and is not used.', file) as note
    from {{ ref('cohortes', 'stg_scenarios') }}
    inner join {{ ref('cohortes', 'input_households') }} on year <= base_year
    where file not in (select file from {{ ref('cohortes', 'stg_households') }})
)

select scenario, 'headship' as topic, kind, note from texts
