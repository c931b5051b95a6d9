with nation as (
    select * from indicators
    where scenario = 'ine_2026' and region = 'ES'
)

select format('Population in {}', year), population from nation
union all
select format('Births in {}', year), births from nation
union all
select format('Deaths in {}', year), deaths from nation
union all
select format('Aged 65 and over in {}, %', year), 100 * share_65_plus from nation
