"""A stock moved to another year along its cohorts."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy.ndimage import uniform_filter1d

from cohortes.demography.cube import AGES, FEMALE, OPEN_AGE, Floats, nation, ratio
from cohortes.demography.lexis import age_one_year
from cohortes.demography.reference import Reference, Standards, Thresholds

_GROUP_WIDTH, _TRACE = 5, 1e-6


def cohort_change_ratios(
    stocks: Mapping[int, Floats], are_grouped: bool, reference: Reference
) -> Floats:
    """Each cohort's recent yearly ratio of change (Hamilton and Perry, 1962).

    The ratios include migration, so a peak of students stays at its ages. A region's ratios are
    shrunk towards those of all regions together, and those towards standard survival. Where the
    stocks' ages `are_grouped`, the latter are averaged over a group, as splines leave a ripple.
    """
    standards, few_people = reference.standards, reference.thresholds["few_people"]
    last, years = max(stocks), _recent_years(stocks, reference.thresholds)
    before = sum((_cohort_bases(stocks[y], standards) for y in years), np.zeros_like(stocks[last]))
    after = sum((stocks[year + 1] for year in years), np.zeros_like(before))
    latest = nation(stocks[last])
    standard = np.broadcast_to(_survival_ratios(standards), latest.shape).copy()
    standard[..., 0] = ratio(latest, _cohort_bases(latest, standards))[..., 0]
    overall = (nation(after) + few_people * standard) / (nation(before) + few_people)
    if are_grouped:
        ages = np.s_[..., 1:OPEN_AGE]
        relative = uniform_filter1d(overall[ages] / standard[ages], _GROUP_WIDTH, mode="nearest")
        overall[ages] = relative * standard[ages]
    # Take out each region's total growth: only its age pattern is wanted, as counts give the level.
    totals = (cube.sum(axis=(1, 2, 3), keepdims=True) for cube in (after, before * overall))
    before = before * ratio(*totals)
    residual = after - before * overall
    # The residual per person has the weight residual² / (residual² + its variance by chance).
    shrunk = ratio(residual**3, (residual**2 + before + after + few_people) * (before + 1))
    return np.maximum(overall + shrunk, 0)


def regional_growth(stocks: Mapping[int, Floats], changes: Floats, reference: Reference) -> Floats:
    """Each region's recent yearly growth factor, beyond what the ratios `changes` give.

    The years are winsorised, so that a single step does not recur. Each weighs half as much as
    the next, as in the forecast of migration, which a carried year therefore does not alter.
    """
    years = _recent_years(stocks, reference.thresholds)
    if not years:
        return np.ones(())
    total = partial(np.sum, axis=(1, 2, 3), keepdims=True)
    expected = {y: total(_cohort_bases(stocks[y], reference.standards) * changes) for y in years}
    growth = [ratio(total(stocks[year + 1]), expected[year], 1) for year in years]
    median, limit = np.median(growth, axis=0), reference.thresholds["largest_carried_swing"]
    winsorised = np.clip(growth, median - limit, median + limit)
    return np.average(winsorised, axis=0, weights=0.5 ** (max(stocks) - np.array(years)))


def carry_forward(stock: Floats, changes: Floats, years: int, standards: Standards) -> Floats:
    """The stock `years` later, under the ratios `changes` from `cohort_change_ratios`."""
    structure = nation(stock) / stock.sum()
    for _ in range(years):
        stock = _cohort_bases(stock, standards) * changes
    # Raking cannot fill an empty cell, so each keeps a trace.
    return stock + _TRACE * (structure + _TRACE * standards.survivors[:, None])


def _recent_years(stocks: Mapping[int, Floats], thresholds: Thresholds) -> list[int]:
    """The latest years that have a stock at both ends."""
    last = max(stocks)
    window = range(last - int(thresholds["carried_years"]), last)
    return [year for year in window if year in stocks and year + 1 in stocks]


def _cohort_bases(stock: Floats, standards: Standards) -> Floats:
    """What each cohort's ratio multiplies: its size or, for the newborn, the potential mothers."""
    cohorts = age_one_year(stock)
    mothers = stock[:, FEMALE].sum(axis=1) @ standards.fertility_calendar
    cohorts[..., 0] = mothers[:, None, None]
    return cohorts


def _survival_ratios(standards: Standards) -> Floats:
    """Standard survival over a year, by sex and cohort. It is NaN for the newborn."""
    return ratio(standards.survivors, age_one_year(standards.survivors), np.nan)[:, None]


def along_cohorts(stock: Floats, years: int, standards: Standards) -> Floats:
    """The same cohorts `years` later or earlier, under standard mortality. NaN where unknown."""
    survival = _survival_ratios(standards)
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


def interpolate_cohorts(
    earlier: Floats, later: Floats, years_after: int, years_before: int, standards: Standards
) -> Floats:
    """Interpolate a year's stock along cohorts, from the two counts that enclose it."""
    weight = years_after / (years_after + years_before)
    forward = along_cohorts(earlier, years_after, standards)
    backward = along_cohorts(later, -years_before, standards)
    stock = (1 - weight) * forward + weight * backward
    stock = np.where(np.isnan(forward), backward, stock)
    # Backwards, survival at the oldest ages is too uncertain to divide by.
    same_age = (1 - weight) * earlier + weight * later
    return np.where(np.isnan(stock), same_age, stock)


def shift_stock(stock: Floats, years: int, standards: Standards) -> Floats:
    """The stock `years` later or earlier. Ages that no cohort reaches keep their people."""
    moved = along_cohorts(stock, years, standards)
    return np.where(np.isnan(moved), stock, moved)
