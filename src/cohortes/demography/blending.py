"""Life tables part of the way from one age pattern to another."""

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.demography.life_table import death_probabilities, death_rates, life_expectancy

_HALVINGS, _TOLERANCE = 50, 1e-6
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

    # Bisection, for all the targets at once.
    low, high = np.full(len(targets), -_WIDEST_SCALING), np.full(len(targets), 1 + _WIDEST_SCALING)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_short = life_expectancy(rates_at(middle)) < targets
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    rates = rates_at(low)
    if (is_missed := np.abs(life_expectancy(rates) - targets) > _TOLERANCE).any():
        raise ArithmeticError(f"no life table has a life expectancy of {targets[is_missed][0]:g}")
    return rates
