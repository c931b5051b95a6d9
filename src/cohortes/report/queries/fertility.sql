select
    scenario, region, year, round(total_fertility, 3) as total_fertility,
    round(mean_age_at_birth, 2) as mean_age_at_birth
from indicators
where births is not null
order by all
