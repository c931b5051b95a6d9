"""Life expectancy, for the solvers that must evaluate it many times.

Published tables come from the SQL macro `life_table`. The dbt test that stated life
expectancies are met holds this function to it.
"""

import numpy as np

from cohortes.demography.cube import Floats, ratio

INFANT_YEARS_LIVED = 0.14
HIGHEST_DEATH_RATE = 3.0


def life_expectancy(death_rates: Floats) -> Floats:
    """Years at birth from rates over the last axis, with a constant force within each age."""
    rates = np.minimum(death_rates, HIGHEST_DEATH_RATE)
    dying = -np.expm1(-rates)
    dying[..., 0] = rates[..., 0] / (1 + (1 - INFANT_YEARS_LIVED) * rates[..., 0])
    dying[..., -1] = 1
    survivors = np.ones_like(rates)
    survivors[..., 1:] = np.cumprod(1 - dying[..., :-1], axis=-1)
    return (survivors * ratio(dying, rates, 1.0)).sum(axis=-1)
