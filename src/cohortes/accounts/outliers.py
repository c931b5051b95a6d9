"""How far each region's residual lies from that of its nearby years.

These are steps 1 to 4 of "How a break is found" in docs/accounts.md. Arrays are by year and
region, with the root last.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cohortes.accounts.balances import Balance, chance_variance
from cohortes.demography.cube import Bools, Floats
from cohortes.demography.reference import Thresholds

# A normal distribution's standard deviation, in median absolute deviations.
_MAD_TO_STANDARD_DEVIATION = 1.48
# A region with fewer people than this is empty.
EMPTY = 0.5


@dataclass(frozen=True)
class BalanceSeries:
    """The fields of successive Balances, stacked by year."""

    years: Floats
    start: Floats
    end: Floats
    net: Floats
    gap: Floats
    is_recorded: Bools

    @classmethod
    def stack(cls, balances: Sequence[Balance]) -> "BalanceSeries":
        return cls(
            years=np.array([balance.year for balance in balances], float),
            start=np.array([balance.start for balance in balances]),
            end=np.array([balance.end for balance in balances]),
            net=np.array([balance.net for balance in balances]),
            gap=np.array([balance.gap for balance in balances]),
            is_recorded=np.array([balance.is_recorded for balance in balances]),
        )

    @property
    def people(self) -> Floats:
        """The stock at the start of each year, or 0 where it is empty or unknown."""
        return np.where(self.start > EMPTY, self.start, 0)

    @property
    def ceases(self) -> Bools:
        return (self.start > EMPTY) & (self.end < EMPTY)

    @property
    def appears(self) -> Bools:
        return (self.start < EMPTY) & (self.end > EMPTY)


@dataclass(frozen=True)
class Outliers:
    """All in people."""

    # The residual less an ordinary year's.
    step: Floats
    # The part of the step's size that counts towards a break. It is 0 for a wave of migration.
    evidence: Floats
    standard_error: Floats
    # The smallest step that can be a break.
    least_step: Floats


class _Comparison(NamedTuple):
    """Each year against its nearby years."""

    step: Floats
    standard_deviation: Floats
    nearby_years: Floats


def measure_outliers(series: BalanceSeries, is_excluded: Bools, thresholds: Thresholds) -> Outliers:
    """Compare every year with the nearby years that are not `is_excluded`."""
    people = series.people
    with_flows = _compare_with_nearby_years(series.gap, series, is_excluded, thresholds)
    without_flows = _compare_with_nearby_years(series.net, series, is_excluded, thresholds)

    # Estimated flows could make a step themselves, so it must show both with and without them.
    is_smaller = np.abs(without_flows.step) < np.abs(with_flows.step)
    step, standard_deviation, nearby_years = np.where(
        ~series.is_recorded & is_smaller, without_flows, with_flows
    )
    step = np.where(series.ceases | series.appears, series.gap, step)
    has_one_sign = with_flows.step * without_flows.step > 0
    evidence = np.where(series.is_recorded | has_one_sign, np.abs(step), 0)

    # Of just two years, either could be the outlier. It is taken to be the one that changes more.
    has_few_years = nearby_years < thresholds["break_fewest_years"]
    evidence = np.where(
        has_few_years,
        np.minimum(evidence, np.abs(series.gap)),
        np.where(_is_isolated(step, thresholds), evidence, 0),
    )

    standard_deviation = np.maximum(standard_deviation, thresholds["break_least_spread"] * people)
    return Outliers(
        step=step,
        evidence=np.nan_to_num(evidence),
        standard_error=np.sqrt(standard_deviation**2 + chance_variance(people, thresholds)),
        least_step=_least_share(nearby_years, series.is_recorded, thresholds) * people,
    )


def _compare_with_nearby_years(
    residuals: Floats, series: BalanceSeries, is_excluded: Bools, thresholds: Thresholds
) -> _Comparison:
    """Take the median and the median absolute deviation of the nearby residuals per person."""
    people = series.people
    per_person = residuals / np.where((people > 0) & ~is_excluded, people, np.nan)
    step, standard_deviation, nearby_years = np.zeros((3, *residuals.shape))
    for row, year in enumerate(series.years):
        distance = np.abs(series.years - year)
        is_nearby = (distance > 0) & (distance <= thresholds["break_years_around"])
        # A year whose migration is counted is compared only with other such years.
        is_comparable = series.is_recorded | ~series.is_recorded[row]
        nearby = np.where(is_nearby[:, None] & is_comparable, per_person, np.nan)
        median = _median_or_zero(nearby)
        absolute_deviation = _median_or_zero(np.abs(nearby - median))
        step[row] = residuals[row] - median * people[row]
        standard_deviation[row] = _MAD_TO_STANDARD_DEVIATION * absolute_deviation * people[row]
        nearby_years[row] = (~np.isnan(nearby)).sum(axis=0)
    return _Comparison(step, standard_deviation, nearby_years)


def _median_or_zero(by_year: Floats) -> Floats:
    with warnings.catch_warnings():
        # numpy warns of a region whose years are all NaN.
        warnings.simplefilter("ignore", RuntimeWarning)
        return np.asarray(np.nan_to_num(np.nanmedian(by_year, axis=0)))


def _is_isolated(step: Floats, thresholds: Thresholds) -> Bools:
    """Whether neither adjacent year has much of the same step, as it would in a wave."""
    padded = np.pad(np.nan_to_num(step), ((1, 1), (0, 0)))
    previous, following = padded[:-2] * np.sign(step), padded[2:] * np.sign(step)
    return np.maximum(previous, following) < thresholds["break_wave_share"] * np.abs(step)


def _least_share(nearby_years: Floats, is_recorded: Bools, thresholds: Thresholds) -> Floats:
    """The smallest step that can be a break, as a share of the people."""
    unrecorded = thresholds["break_least_unrecorded"]
    uncompared = thresholds["break_least_uncompared"]
    share = np.where(nearby_years < thresholds["break_fewest_years"], uncompared, unrecorded)
    share = np.where(nearby_years == 0, 3 * share, share)
    return np.where(is_recorded, share * thresholds["break_least_recorded"] / unrecorded, share)
