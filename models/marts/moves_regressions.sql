select distinct scenario, region, sex, adjusted_r_squared, autocorrelation, is_held
from {{ method_step('regressed_moves_indices') }}
where {{ is_published() }}
