"""The stocks between two counts follow the flows, and share out the error of closure."""

from collections.abc import Sequence

import numpy as np

from cohortes.accounts.ageing import of_same_cohorts
from cohortes.accounts.year import EXTERNAL, OpenYear
from cohortes.demography.cube import AGES, Floats, ratio
from cohortes.demography.lexis import age_one_year
from cohortes.demography.reference import Thresholds


def intercensal_stocks(years: Sequence[OpenYear], thresholds: Thresholds) -> dict[int, Floats]:
    """New stocks for all but the first of `years`, which run from one count to the next.

    Each is the earlier count plus the flows since, plus a part of what the later count differs
    from that. The years whose migration is not counted take the difference, if there are any.
    """
    is_recorded = np.array([bool(x.balances) or all(_has_levels(x)) for x in years])
    are_alike = len({_has_levels(year) for year in years}) == 1
    drifts = [np.zeros_like(years[0].exposure)]
    for year, has_both in zip(years, is_recorded, strict=True):
        drifts.append(age_one_year(drifts[-1]) + (year.gap if has_both or are_alike else year.net))
    elapsed = np.append(0, np.cumsum(~is_recorded | is_recorded.all()))
    stocks, least_share = {}, thresholds["least_share_of_interpolation"]
    for position, year in enumerate(years[1:], 1):
        guess, drift = year.ledger.population, drifts[position]
        error = of_same_cohorts(drifts[-1], len(years) - position)
        # A cohort born since the earlier count has gathered its error over fewer years.
        before_birth = elapsed[np.maximum(position - 1 - AGES, 0)]
        share = ratio(elapsed[position] - before_birth, elapsed[-1] - before_birth, 1)
        stock = np.maximum(guess + np.nan_to_num(share * error - drift), least_share * guess)
        total = _region_totals(guess - drift + elapsed[position] / elapsed[-1] * drifts[-1])
        total = np.maximum(total, least_share * _region_totals(guess))
        stocks[year.year] = stock * ratio(total, _region_totals(stock))
    return stocks


def _has_levels(year: OpenYear) -> tuple[bool, ...]:
    return tuple(bool(year.flows[topic].levels) for topic in EXTERNAL)


def _region_totals(cube: Floats) -> Floats:
    return np.asarray(cube.sum(axis=(1, 2, 3), keepdims=True))
