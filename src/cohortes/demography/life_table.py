"""Life expectancy, for the solvers that must evaluate it many times.

Published tables come from the SQL macro `life_table`. The dbt test that stated life
expectancies are met holds this function to it.
"""

import numpy as np

from cohortes.demography.cube import Floats, ratio

INFANT_YEARS_LIVED = 0.14
HIGHEST_DEATH_RATE = 3.0


def death_probabilities(rates: Floats) -> Floats:
    """The probability of dying within a year, at each age of the last axis."""
    dying = -np.expm1(-rates)
    dying[..., 0] = rates[..., 0] / (1 + (1 - INFANT_YEARS_LIVED) * rates[..., 0])
    return dying


def death_rates(dying: Floats) -> Floats:
    rates = -np.log1p(-dying)
    rates[..., 0] = dying[..., 0] / (1 - (1 - INFANT_YEARS_LIVED) * dying[..., 0])
    return rates


def rates_or_standard(deaths: Floats, exposure: Floats, standard: Floats) -> Floats:
    """Deaths over exposure, or the `standard` rate where that is unknown, as in the SQL macro."""
    rates = ratio(deaths, exposure, standard)
    rates[..., -1] = np.where(rates[..., -1] > 0, rates[..., -1], standard[-1])
    return rates


def life_expectancy(rates: Floats) -> Floats:
    """Years at birth from rates over the last axis, with a constant force within each age."""
    rates = np.minimum(rates, HIGHEST_DEATH_RATE)
    dying = death_probabilities(rates)
    dying[..., -1] = 1
    survivors = np.ones_like(rates)
    survivors[..., 1:] = np.cumprod(1 - dying[..., :-1], axis=-1)
    return (survivors * ratio(dying, rates, 1.0)).sum(axis=-1)
