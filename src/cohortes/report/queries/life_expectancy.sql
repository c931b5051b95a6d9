select
    scenario, region, year,
    round(life_expectancy_female, 2) as female, round(life_expectancy_male, 2) as male,
    round(women.p10, 2) as female_p10, round(women.p90, 2) as female_p90,
    round(men.p10, 2) as male_p10, round(men.p90, 2) as male_p90
from indicators
left join (from life_expectancy_intervals where sex = 'female') as women
    using (scenario, region, year)
left join (from life_expectancy_intervals where sex = 'male') as men using (scenario, region, year)
where births is not null
order by all
