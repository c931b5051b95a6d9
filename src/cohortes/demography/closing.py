"""Closing the accounts: the migration nearest to its prior that meets counts and explains stocks.

This module sets up the problem of "Closing" in docs/accounts.md, and `calibration` solves it:

    x   immigration and emigration, by flow, Lexis triangle, region, sex, origin and age
    A   a row for each cohort's net migration, and then a row for each count
    u   what each row is missed by: a cohort's unexplained change, and next to nothing for a count
    V   the covariance of u, which says what the stocks cannot tell apart

Counts are by age and stocks by cohort. A Lexis triangle has one of each, so both can be met.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array, dia_array, diags_array, vstack

from cohortes.demography.calibration import BoundedCells, Calibration, calibrate
from cohortes.demography.cube import AGE, AGES, OPEN_AGE, ORIGIN, SEX, Floats, Ints, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.lexis import age_one_year
from cohortes.demography.raking import Margin, rake
from cohortes.demography.reference import Thresholds

# These two only keep V invertible: a count's variance per migrant, and a cohort's least variance.
_COUNT_VARIANCE, _LEAST_VARIANCE = 1e-11, 1e-5
# A cohort's row has no effect at this variance.
_UNCOUNTED_VARIANCE = 1e15
_CELLS_IN_A_BLOCK = 20_000
# The coefficients of immigration and emigration in a row of A.
_NET, _IMMIGRATION, _EMIGRATION = np.array([[1.0, -1.0], [1.0, 0.0], [0.0, 1.0]])
# By triangle and age: the cohort, indexed by its age at the end of the year.
_COHORT_OF_TRIANGLE = np.array([AGES, np.minimum(AGES + 1, OPEN_AGE)])
_Number = TypeVar("_Number", np.float64, np.intp)


@dataclass(frozen=True)
class Grain:
    """How well the stocks are known. Each array is by region, and `reach` by age too.

    `reach` is the number of ages over which the stocks blur. `sexes` and `origins` are the
    variances, per migrant, with which people may be put in the wrong one.
    """

    reach: Floats
    sexes: Floats
    origins: Floats
    is_regional: bool = True
    is_counted: bool = True

    def select(self, regions: slice) -> "Grain":
        reach, sexes, origins = (x[regions] for x in (self.reach, self.sexes, self.origins))
        return replace(self, reach=reach, sexes=sexes, origins=origins)

    def with_coarser(self, other: "Grain") -> "Grain":
        return Grain(
            np.maximum(self.reach, other.reach),
            np.maximum(self.sexes, other.sexes),
            np.maximum(self.origins, other.origins),
            self.is_regional and other.is_regional,
            self.is_counted and other.is_counted,
        )


class _Cohorts(NamedTuple):
    """Cubes by cohort. `stocks` is the sum of the people at both ends of the year."""

    net_migration: Floats
    stocks: Floats
    deaths: Floats
    exposure: Floats


class _Counts(NamedTuple):
    """The counts' part of A, of the totals and of V's diagonal, as one item for each margin."""

    rows: list[csr_array]
    totals: list[Floats]
    variances: list[Floats]


def split_into_triangles(at_age: Floats, younger_share: Floats | float) -> Floats:
    """Split each age's events between the cohort that reaches it and the one that leaves it."""
    younger = at_age * younger_share
    return np.stack([younger, at_age - younger])


def sum_by_cohort(by_triangle: Floats) -> Floats:
    return np.asarray(by_triangle[0] + age_one_year(by_triangle[1]))


def repeat_in_triangles(by_cohort: NDArray[_Number]) -> NDArray[_Number]:
    """Give each triangle the value of its cohort."""
    return np.moveaxis(by_cohort[..., _COHORT_OF_TRIANGLE], -2, 0)


def rake_triangles(by_triangle: Floats, margins: Sequence[Margin]) -> Floats:
    """Rake a flow to margins by age, scaling both triangles of an age alike."""
    at_age = by_triangle.sum(axis=0)
    return by_triangle * ratio(rake(at_age, margins), at_age) if margins else by_triangle


def close_accounts(
    prior: Floats,
    margins: Sequence[Sequence[Margin]],
    balances: Sequence[Margin],
    net: Floats,
    ledger: Ledger,
    grain: Grain,
    thresholds: Thresholds,
) -> Calibration:
    """Find x, in the shape of `prior`.

    `net` is the net migration by cohort that the stocks and the other flows imply. Each flow keeps
    the sums that its prior has in its `margins`. `balances` are counts of net migration.
    """
    stocks = ledger.population_start + ledger.population_end
    cohorts = _Cohorts(net, stocks, ledger.by_cohort["deaths"], ledger.cohort_exposure)
    if any(margins) or balances or not grain.is_regional:
        return _close_regions(prior, margins, balances, cohorts, grain, thresholds)
    # No count ties the regions together, and small blocks of them converge faster.
    size, blocks = _CELLS_IN_A_BLOCK // net[0].size, []
    for first in range(0, len(net), size):
        regions = np.s_[first : first + size]
        of_block = _Cohorts(*(cube[regions] for cube in cohorts)), grain.select(regions)
        blocks.append(_close_regions(prior[:, :, regions], margins, [], *of_block, thresholds))
    flows = np.concatenate([block.values for block in blocks], axis=2)
    return Calibration(flows, all(block.has_converged for block in blocks))


def _close_regions(
    prior: Floats,
    margins: Sequence[Sequence[Margin]],
    balances: Sequence[Margin],
    cohorts: _Cohorts,
    grain: Grain,
    thresholds: Thresholds,
) -> Calibration:
    cells = _bounds(prior, cohorts.stocks, thresholds)
    counts = _count_constraints(prior, margins, balances)
    migrants = sum_by_cohort(prior.sum(axis=0))
    if not grain.is_regional:
        # Only the nation's stocks are known, so only its cohorts have rows.
        cohorts, migrants = _Cohorts(*map(nation, cohorts)), nation(migrants)
    flows, has_converged = calibrate(
        cells,
        constraints=vstack([_cohort_rows(migrants.shape, prior.shape), *counts.rows], format="csr"),
        totals=np.concatenate([_in_row_order(cohorts.net_migration), *counts.totals]),
        covariance=_covariance(migrants, cohorts, grain, counts.variances, thresholds),
        banded_rows=migrants.size,
    )
    # Calibration meets the counts to its tolerance, and raking then meets them exactly.
    by_flow = zip(flows.reshape(prior.shape), margins, strict=True)
    return Calibration(np.stack([rake_triangles(*flow) for flow in by_flow]), has_converged)


def _bounds(prior: Floats, stocks: Floats, thresholds: Thresholds) -> BoundedCells:
    low = thresholds["closing_least_share"] * prior
    high = thresholds["closing_most_times_prior"] * prior
    high = high + thresholds["closing_most_times_people"] * repeat_in_triangles(stocks)
    return BoundedCells(prior.ravel(), low.ravel(), np.where(prior > 0, high, 0).ravel())


def _in_row_order(cube: Floats) -> Floats:
    """Flatten by region, age, sex and origin. Cohorts that covary are then near: V is a band."""
    return np.moveaxis(cube, AGE, 1).ravel()


def _cohort_rows(cube_shape: tuple[int, ...], x_shape: tuple[int, ...]) -> csr_array:
    """The rows of A that sum each cohort's net migration, in the order of `_in_row_order`."""
    regions, sexes, origins, ages = cube_shape
    rows = regions * ages * sexes * origins
    row_of_cohort = np.moveaxis(np.arange(rows).reshape(regions, ages, sexes, origins), 1, AGE)
    return _summing_matrix(repeat_in_triangles(row_of_cohort), _NET, rows, x_shape)


def _count_constraints(
    prior: Floats, margins: Sequence[Sequence[Margin]], balances: Sequence[Margin]
) -> _Counts:
    rows, totals = [], []
    for coefficients, of_flow in zip((_IMMIGRATION, _EMIGRATION), margins, strict=True):
        for margin in of_flow:
            rows.append(_margin_rows(margin, coefficients, prior.shape))
            # Rival counts may disagree slightly. The prior's sums cannot, so they are the totals.
            totals.append(rows[-1] @ prior.ravel())
    for balance in balances:
        rows.append(_margin_rows(balance, _NET, prior.shape))
        totals.append(balance.values[_counted_groups(balance)])
    variances = [_COUNT_VARIANCE * (abs(matrix) @ prior.ravel() + 1) for matrix in rows]
    return _Counts(rows, totals, variances)


def _counted_groups(margin: Margin) -> Ints:
    has_cells = np.bincount(margin.group.ravel(), minlength=len(margin.values)) > 0
    return np.flatnonzero(has_cells & ~np.isnan(margin.values))


def _margin_rows(margin: Margin, coefficients: Floats, x_shape: tuple[int, ...]) -> csr_array:
    """The rows of A that sum the groups for which the margin has a value."""
    every_group = _summing_matrix(margin.group, coefficients, len(margin.values), x_shape)
    rows = every_group[_counted_groups(margin)]
    rows.eliminate_zeros()
    return rows


def _summing_matrix(
    row_of_cell: Ints, coefficients: Floats, rows: int, x_shape: tuple[int, ...]
) -> csr_array:
    """A matrix with one entry for each cell of x: its flow's coefficient, in the cell's row."""
    cells = int(np.prod(x_shape))
    entries = np.repeat(coefficients, cells // len(coefficients))
    row_indices = np.broadcast_to(row_of_cell, x_shape).ravel()
    return csc_array((entries, row_indices, np.arange(cells + 1)), shape=(rows, cells)).tocsr()


def _covariance(
    migrants: Floats,
    cohorts: _Cohorts,
    grain: Grain,
    count_variances: Sequence[Floats],
    thresholds: Thresholds,
) -> dia_array:
    """V: an independent error for each row, plus people misplaced between neighbouring cohorts.

    People who are put in the wrong cohort are missing from its neighbour. So a pair's variance
    adds to the diagonal of both, and its negative is their covariance.
    """
    per_migrant = (
        thresholds["closing_variance_with_counts"]
        if count_variances
        else thresholds["closing_variance_alone"]
    )
    independent = per_migrant * migrants + _LEAST_VARIANCE
    if not grain.is_counted:
        independent = independent + _UNCOUNTED_VARIANCE
    diagonal = np.concatenate([_in_row_order(independent), *count_variances])

    _, sexes, origins, _ = migrants.shape
    rows_apart = {AGE: sexes * origins, SEX: origins, ORIGIN: 1}
    bands, offsets = [], []
    for axis, variance in _misplacement_variances(migrants, cohorts, grain, thresholds).items():
        if migrants.shape[axis] == 1:
            continue
        with_next = (variance + np.roll(variance, -1, axis)) / 2
        # The last cohort along the axis has no next one.
        np.moveaxis(with_next, axis, 0)[-1] = 0
        band = np.pad(_in_row_order(with_next), (0, len(diagonal) - migrants.size))
        offset = rows_apart[axis]
        diagonal = diagonal + band + np.roll(band, offset)
        bands += [-band[:-offset], -band[:-offset]]
        offsets += [offset, -offset]
    return diags_array([diagonal, *bands], offsets=[0, *offsets])


def _misplacement_variances(
    migrants: Floats, cohorts: _Cohorts, grain: Grain, thresholds: Thresholds
) -> dict[int, Floats]:
    """For each axis, the variance of the people whom the stocks put one cell along it."""
    grain = grain.select(np.s_[: len(migrants)])
    deaths_times_rate = cohorts.deaths * ratio(cohorts.deaths, cohorts.exposure).clip(max=1)
    return {
        AGE: migrants * grain.reach[:, None, None] ** 2
        + thresholds["closing_variance_of_deaths"] * deaths_times_rate
        + thresholds["closing_variance_between_ages"],
        SEX: migrants * grain.sexes[:, None, None, None],
        ORIGIN: migrants * grain.origins[:, None, None, None],
    }
