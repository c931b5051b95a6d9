select
    scenario, description, years, regional_years, fertility_method, mortality_method,
    immigration_method, emigration_method, moves_method, headship_method
from scenarios
where scenario <> 'observed'
order by scenario
