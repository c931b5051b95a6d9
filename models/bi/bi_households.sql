select
    scenario, year,
    cast(cast(year as text) || '-' || about.reference_date as date) as date,
    region, name as region_name, root_name,
    level_1_name, level_2_name, level_3_name, level_4_name, level_5_name,
    origin,
    case
        when age_to is null then lpad(cast(least(age_from, 95) as text), 2, '0') || '+'
        else lpad(cast(age_from as text), 2, '0') || '-' || lpad(cast(age_to as text), 2, '0')
    end as age_group,
    age_from, households
from {{ ref('cohortes', 'households') }}
inner join {{ ref('cohortes', 'region_names') }} using (region)
cross join (select reference_date from {{ ref('cohortes', 'release') }}) as about
