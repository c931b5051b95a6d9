select year, district as region, sex, age_from, age_to, count
from {{ ref('census') }}
unpivot (count for sex in (women as female, men as male))
