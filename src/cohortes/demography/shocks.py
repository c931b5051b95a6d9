"""Years that stand far outside the trend of the others, as a pandemic's or a war's do."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cohortes.demography.cube import Bools, Floats

# A hard winter adds up to 4% to a year's deaths, and is part of the trend.
_SMALLEST_IN_MORTALITY = 0.04
# An ordinary boom or bust moves net migration by up to 2% of the people.
_SMALLEST_IN_MIGRATION = 0.02
_FEWEST_YEARS = 5
# A running median of nine years is not moved by a shock that lasts up to four.
_NEARBY_YEARS = 9
# Three standard deviations, at 1.48 median absolute deviations each.
_DEVIATIONS = 3 * 1.48


def mortality_shocks(deaths: Floats, expected: Floats) -> Bools:
    """Of consecutive years, those with far more deaths than the trend of their ratio gives."""
    residuals = _residuals(np.log((deaths + 0.5) / (expected + 0.5)))
    return _shocks(residuals, _SMALLEST_IN_MORTALITY)


def migration_shocks(net_rates: Floats) -> Bools:
    """Of consecutive years, those whose net migration per person is far from its trend."""
    return _shocks(np.abs(_residuals(net_rates)), _SMALLEST_IN_MIGRATION)


def _shocks(residuals: Floats, smallest: float) -> Bools:
    """Flag the years beyond the limit, and those after one that stay well out.

    A pandemic has later waves, and those who flee a war come back.
    """
    limit = max(_DEVIATIONS * float(np.median(np.abs(residuals))), smallest)
    is_shock = residuals > limit
    for year in range(1, len(residuals)):
        is_shock[year] |= is_shock[year - 1] and residuals[year] > min(limit / 2, smallest)
    return is_shock


def _residuals(levels: Floats) -> Floats:
    """Residuals from a robust trend: a median line, and a running median around it.

    The line is Theil and Sen's. The running median follows a decline that slows or quickens.
    """
    if len(levels) < _FEWEST_YEARS:
        return np.zeros(len(levels))
    earlier, later = np.triu_indices(len(levels), 1)
    slope = np.median((levels[later] - levels[earlier]) / (later - earlier))
    residuals = levels - slope * np.arange(len(levels))
    windows = sliding_window_view(residuals, min(_NEARBY_YEARS, len(levels)))
    firsts = (np.arange(len(levels)) - _NEARBY_YEARS // 2).clip(0, len(windows) - 1)
    return residuals - np.median(windows, axis=1)[firsts]
