"""A stock moved to another year along its cohorts."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy.ndimage import uniform_filter1d

from cohortes.demography import standards
from cohortes.demography.cube import AGES, FEMALE, OPEN_AGE, Floats, nation, ratio
from cohortes.demography.lexis import age_one_year
from cohortes.demography.thresholds import threshold

_RECENT_YEARS = int(threshold("carried_years"))
_FEW_PEOPLE = threshold("few_people")
_GROUP_WIDTH, _TRACE = 5, 1e-6


def cohort_changes(stocks: Mapping[int, Floats], are_grouped: bool) -> Floats:
    """Each cohort's recent change in a year, as a ratio (Hamilton and Perry, 1962).

    Under it students stay at their ages. A small region's changes lean on those of all together.
    Where the stocks' ages `are_grouped`, those are averaged over a group: splines leave a ripple.
    """
    last = max(stocks)
    years = [each for each in range(last - _RECENT_YEARS, last) if {each, each + 1} <= set(stocks)]
    before = sum((_at_stake(stocks[each]) for each in years), np.zeros_like(stocks[last]))
    after = sum((stocks[each + 1] for each in years), np.zeros_like(before))
    latest = nation(stocks[last])
    standard = np.broadcast_to(_survival(), latest.shape).copy()
    standard[..., 0] = ratio(latest, _at_stake(latest))[..., 0]
    overall = (nation(after) + _FEW_PEOPLE * standard) / (nation(before) + _FEW_PEOPLE)
    if are_grouped:
        ages = np.s_[..., 1:OPEN_AGE]
        relative = uniform_filter1d(overall[ages] / standard[ages], _GROUP_WIDTH, mode="nearest")
        overall[ages] = relative * standard[ages]
    # A region's growth, or a step in it, is no pattern of age. The year's counts supply it.
    totals = (cube.sum(axis=(1, 2, 3), keepdims=True) for cube in (after, before * overall))
    before = before * ratio(*totals)
    own = after - before * overall
    # Its own pattern counts as far as it is beyond chance.
    change = overall + ratio(own**3, (own**2 + before + after + _FEW_PEOPLE) * (before + 1))
    return np.maximum(change, 0)


def regional_growth(stocks: Mapping[int, Floats], changes: Floats) -> Floats:
    """Each region's recent yearly growth beyond `changes`, each year weighing half the next.

    A forecast weighs them so, and then learns nothing from a carried year. A step is winsorised.
    """
    last = max(stocks)
    years = [each for each in range(last - _RECENT_YEARS, last) if {each, each + 1} <= set(stocks)]
    total = partial(np.sum, axis=(1, 2, 3), keepdims=True)
    yearly = [ratio(total(stocks[y + 1]), total(_at_stake(stocks[y]) * changes), 1) for y in years]
    if not yearly:
        return np.ones(())
    usual, reach = np.median(yearly, axis=0), threshold("largest_carried_swing")
    winsorised = np.clip(yearly, usual - reach, usual + reach)
    return np.average(winsorised, axis=0, weights=0.5 ** (last - np.array(years)))


def carried_on(stock: Floats, changes: Floats, years: int) -> Floats:
    """The stock `years` later, under `cohort_changes`."""
    structure = nation(stock) / stock.sum()
    for _ in range(years):
        stock = _at_stake(stock) * changes
    # The trace lets a count put people where there were none.
    return stock + _TRACE * (structure + _TRACE * standards.survivors()[:, None])


def _at_stake(stock: Floats) -> Floats:
    """Each cohort's people a year before. For the newborn, the women who may bear them."""
    cohorts = age_one_year(stock)
    mothers = stock[:, FEMALE].sum(axis=1) @ standards.fertility_calendar()
    cohorts[..., 0] = mothers[:, None, None]
    return cohorts


def _survival() -> Floats:
    """By sex and cohort. It is unknown for the newborn."""
    survivors = standards.survivors()
    return ratio(survivors, age_one_year(survivors), np.nan)[:, None]


def along_cohorts(stock: Floats, years: int) -> Floats:
    """The same cohorts `years` later or earlier, under standard mortality. NaN where unknown."""
    survival = _survival()
    for _ in range(years):
        stock = age_one_year(stock) * survival
    for _ in range(-years):
        stock = np.roll(stock / survival, -1, axis=-1)
        stock[..., OPEN_AGE - 1 :] = np.nan
    return stock


def of_same_cohorts(by_age: Floats, years: int) -> Floats:
    """For each age, the value at the age that its cohort has `years` later.

    It is NaN for a cohort that is then unborn, or lost in the open age.
    """
    then = AGES + years
    is_apart = (then >= 0) & (np.maximum(then, AGES) < OPEN_AGE)
    return np.where(is_apart, by_age[..., then.clip(0, OPEN_AGE)], np.nan)


def between(earlier: Floats, later: Floats, years_after: int, years_before: int) -> Floats:
    """A year without a count, from the two that enclose it."""
    weight = years_after / (years_after + years_before)
    forward, backward = along_cohorts(earlier, years_after), along_cohorts(later, -years_before)
    stock = (1 - weight) * forward + weight * backward
    stock = np.where(np.isnan(forward), backward, stock)
    # Backwards, survival at the oldest ages is too uncertain to divide by.
    same_age = (1 - weight) * earlier + weight * later
    return np.where(np.isnan(stock), same_age, stock)


def first_guess(stock: Floats, years: int) -> Floats:
    """The stock `years` later or earlier. Ages that no cohort reaches keep their people."""
    moved = along_cohorts(stock, years)
    return np.where(np.isnan(moved), stock, moved)
