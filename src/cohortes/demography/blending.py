"""Life tables part of the way from one age pattern to another."""

import numpy as np
from scipy.optimize.elementwise import find_root

from cohortes.demography.cube import Floats
from cohortes.demography.life_table import death_probabilities, death_rates, life_expectancy

# The logarithm of the largest factor by which a table is scaled.
_WIDEST_SCALING = 8.0


def interpolate_tables(first: Floats, final: Floats, weights: Floats) -> Floats:
    """Death rates (weight, age) whose probabilities are weighted means of the two tables'."""
    share = weights[:, None]
    return death_rates(
        (1 - share) * death_probabilities(first) + share * death_probabilities(final)
    )


def blend(first: Floats, final: Floats, targets: Floats) -> Floats:
    """Death rates (target, age) whose life expectancies are `targets`.

    Probabilities of dying run straight from `first` to `final`. Beyond either end, where a line
    could turn negative, the nearer table's rates are scaled instead.
    """
    if life_expectancy(final) <= life_expectancy(first):
        final = first

    def rates_at(position: Floats) -> Floats:
        weights = position.clip(0, 1)
        return interpolate_tables(first, final, weights) * np.exp(weights - position)[:, None]

    def miss(position: Floats, target: Floats) -> Floats:
        return life_expectancy(rates_at(position.ravel())).reshape(position.shape) - target

    bracket = -_WIDEST_SCALING, 1 + _WIDEST_SCALING
    roots = find_root(miss, bracket, args=(targets,), tolerances={"xatol": 1e-14})
    if not roots.success.all():
        missed = targets[~roots.success][0]
        raise ArithmeticError(f"no life table has a life expectancy of {missed:g}")
    return rates_at(roots.x)
