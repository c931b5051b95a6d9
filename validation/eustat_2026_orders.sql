with cohorts as (
    select * from cohort_fertility
    where scenario = 'by_order' and region = 'ES-PV'
)

select format('Completed fertility of the women born in {}', birth_year), completed_fertility
from cohorts
where birth_order = 'all'
union all
select format('Childless among the women born in {}, %', birth_year), 100 * childlessness
from cohorts
where birth_order = '1'
union all
select format('From a first child to a second, born in {}', birth_year), parity_progression
from cohorts
where birth_order = '2'
union all
select format('From two or more children to another, born in {}', birth_year), pooled_progression
from cohorts
where birth_order = '3'
union all
select format('From two or more children to another in {}', year), pooled_progression
from period_fertility
where scenario = 'by_order' and region = 'ES-PV' and birth_order = '3'
