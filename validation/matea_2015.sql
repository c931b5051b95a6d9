with nation as (
    select * from indicators
    left join housing_demand using (scenario, region, year)
    where region = 'ES' and scenario <> 'observed'
),

changes as (
    select
        scenario,
        100 * (later.population / start.population - 1) as of_population,
        100 * (
            later.population * later.share_foreign / (start.population * start.share_foreign) - 1
        ) as of_foreigners,
        (later.households - start.households) / 15 as new_households
    from nation as start
    inner join nation as later using (scenario)
    where start.year = 2014 and later.year = 2029
)

select 'Households in 2014', households from nation where scenario = 'bde_1' and year = 2014
union all
select 'Naturalisations in 2014', naturalisations from nation where scenario = 'bde_1' and year = 2014
union all
select format('Population change 2014-29 in {}, %', scenario), of_population from changes
union all
select format('Foreigners'' change 2014-29 in {}, %', scenario), of_foreigners from changes
union all
select format('Net new households a year in {}', scenario), new_households from changes
union all
select 'bde_3 minus bde_1', sum(if(scenario = 'bde_3', 1, -1) * new_households)
from changes
where scenario in ('bde_1', 'bde_3')
