-- What each scenario needs rates for: the root, and the other regions while they are projected.
select
    scenario, region, holder_level = 0 as is_root, not is_root and not is_finest as is_parent,
    base_year + if(is_root, years, regional_years) - 1 as last_year
from {{ ref('cohortes', 'stg_scenarios') }}
cross join {{ ref('cohortes', 'region_holders') }}
where region = holder and (is_root or regional_years > 0)
