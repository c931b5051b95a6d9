"""Years that stand far outside the trend of the others, as a pandemic's or a war's do."""

import numpy as np

from cohortes.demography.cube import Bools, Floats

# A hard winter adds up to 4% to a year's deaths, and is part of the trend.
_SMALLEST_IN_MORTALITY = 0.04
# An ordinary boom or bust moves net migration by up to 2% of the people.
_SMALLEST_IN_MIGRATION = 0.02
_FEWEST_YEARS = 5
# Three standard deviations, at 1.48 median absolute deviations each.
_DEVIATIONS = 3 * 1.48


def mortality_shocks(deaths: Floats, expected: Floats) -> Bools:
    """Of consecutive years, those with far more deaths than the trend of their ratio gives."""
    residuals = _residuals(np.log((deaths + 0.5) / (expected + 0.5)))
    return _with_aftermath(residuals / _limit(residuals, _SMALLEST_IN_MORTALITY))


def migration_shocks(net_rates: Floats) -> Bools:
    """Of consecutive years, those whose net migration per person is far from its trend."""
    residuals = _residuals(net_rates)
    return _with_aftermath(np.abs(residuals) / _limit(residuals, _SMALLEST_IN_MIGRATION))


def _with_aftermath(distances: Floats) -> Bools:
    """A shock starts beyond a distance of 1, and lasts while the years stay beyond half of it.

    A pandemic has later waves, and those who flee a war come back.
    """
    is_shock = distances > 1
    for year in range(1, len(distances)):
        is_shock[year] |= is_shock[year - 1] and distances[year] > 0.5
    return is_shock


def _residuals(levels: Floats) -> Floats:
    """From the median line (Theil and Sen), which a shock does not bend. Few years have none."""
    if len(levels) < _FEWEST_YEARS:
        return np.zeros(len(levels))
    earlier, later = np.triu_indices(len(levels), 1)
    slope = np.median((levels[later] - levels[earlier]) / (later - earlier))
    residuals = levels - slope * np.arange(len(levels))
    return residuals - np.median(residuals)


def _limit(residuals: Floats, smallest: float) -> float:
    return max(_DEVIATIONS * float(np.median(np.abs(residuals))), smallest)
