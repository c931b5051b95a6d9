select
    age, (female_death_rate + male_death_rate) / 2 as death_rate, migration_share, fertility_share,
    boys_share
from {{ ref('cohortes', 'standard_schedules') }}
