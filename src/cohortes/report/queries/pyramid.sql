with people as (
    select scenario, ancestor as region, year, sex, origin, age_from as age, population
    from population_groups inner join region_ancestors using (region)
    where ancestor_level > 0
    union all
    select scenario, region, year, sex, national.origin, age, population
    from national_population as national cross join release
)
select
    scenario, region, year, age // 5 * 5 as age_from,
    round(fsum(if(sex = 'female' and origin <> 'foreign', population, 0)))::bigint as women_native,
    round(fsum(if(sex = 'female' and origin = 'foreign', population, 0)))::bigint as women_foreign,
    round(fsum(if(sex = 'male' and origin <> 'foreign', population, 0)))::bigint as men_native,
    round(fsum(if(sex = 'male' and origin = 'foreign', population, 0)))::bigint as men_foreign
from people
where scenario <> 'observed'
group by all
order by all
