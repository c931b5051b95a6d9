"""The external migration nearest to its prior that meets every count and explains the stocks.

The unknowns are the two Lexis triangles of each age, so that counts by age and stocks by cohort
can both be met. What the stocks leave unexplained is an error whose covariance says what the data
cannot tell apart: neighbouring ages, and the sexes or the origins where no count has them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, dia_array, diags_array, vstack

from cohortes.demography.calibration import Bounded, calibrated
from cohortes.demography.cube import AGES, OPEN_AGE, Floats, Ints, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.lexis import age_one_year
from cohortes.demography.raking import Margin, rake
from cohortes.demography.thresholds import threshold

_LEAST_SHARE = threshold("closing_least_share")
_MOST_TIMES_PRIOR = threshold("closing_most_times_prior")
_MOST_TIMES_PEOPLE = threshold("closing_most_times_people")
_AGAINST_COUNTS = threshold("closing_variance_with_counts")
_ALONE = threshold("closing_variance_alone")
_CHANCE = threshold("closing_variance_between_ages")
_OF_DEATHS = threshold("closing_variance_of_deaths")
# Variances that only keep the system regular: of a count, per migrant, and of any balance.
_OF_COUNTS, _FLOOR = 1e-11, 1e-5
_CELLS_IN_A_BLOCK = 20_000
_SIGNS = np.array([1.0, -1.0])
_COHORTS = np.array([AGES, np.minimum(AGES + 1, OPEN_AGE)])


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

    def of(self, regions: slice) -> "Grain":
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


def triangles(at_age: Floats, younger_share: Floats | float) -> Floats:
    """Each age's events in the cohort that has just reached it, and in the one that leaves it."""
    younger = at_age * younger_share
    return np.stack([younger, at_age - younger])


def of_cohorts(by_triangle: Floats) -> Floats:
    return np.asarray(by_triangle[0] + age_one_year(by_triangle[1]))


def in_triangles(by_cohort: Floats) -> Floats:
    """A value for each cohort, repeated in each of its triangles."""
    return np.moveaxis(by_cohort[..., _COHORTS], -2, 0)


def fitted(by_triangle: Floats, margins: Sequence[Margin]) -> Floats:
    at_age = by_triangle.sum(axis=0)
    return by_triangle * ratio(rake(at_age, margins), at_age) if margins else by_triangle


def close_accounts(
    prior: Floats,
    margins: Sequence[Sequence[Margin]],
    balances: Sequence[Margin],
    net: Floats,
    ledger: Ledger,
    grain: Grain,
) -> Floats:
    """Arrivals and departures, by flow, triangle and cell, as `prior` has them.

    `net` is what the stocks and the other flows leave to explain, by cohort. Each flow keeps the
    sums that its prior has in its `margins`. `balances` are counts of arrivals less departures.
    """
    stocks, deaths = ledger.population_start + ledger.population_end, ledger.by_cohort["deaths"]
    cubes = net, stocks, deaths, ledger.cohort_exposure
    if any(margins) or balances or not grain.is_regional:
        return _solved(prior, margins, balances, grain, *cubes)
    # No count ties the regions together, and a few at a time take fewer and faster steps.
    size = _CELLS_IN_A_BLOCK // net[0].size
    blocks = (np.s_[first : first + size] for first in range(0, len(net), size))
    parts = [
        _solved(prior[:, :, block], margins, [], grain.of(block), *(x[block] for x in cubes))
        for block in blocks
    ]
    return np.concatenate(parts, axis=2)


def _solved(
    prior: Floats,
    margins: Sequence[Sequence[Margin]],
    balances: Sequence[Margin],
    grain: Grain,
    net: Floats,
    stocks: Floats,
    deaths: Floats,
    exposure: Floats,
) -> Floats:
    people = in_triangles(stocks)
    high = (prior > 0) * (_MOST_TIMES_PRIOR * prior + _MOST_TIMES_PEOPLE * people)
    cells = Bounded(prior.ravel(), _LEAST_SHARE * prior.ravel(), high.ravel())
    counts = [
        _rows(margin, np.eye(2)[flow], prior.shape) for flow in (0, 1) for margin in margins[flow]
    ]
    totals = [rows @ cells.prior for rows in counts]
    counts += [_rows(margin, _SIGNS, prior.shape) for margin in balances]
    totals += [margin.values[_used(margin)] for margin in balances]
    errors = [_OF_COUNTS * (abs(rows) @ cells.prior + 1) for rows in counts]

    pool = (lambda cube: cube) if grain.is_regional else nation
    gross = pool(of_cohorts(prior.sum(axis=0)))
    dying = pool(deaths) * ratio(pool(deaths), pool(exposure)).clip(max=1)
    own = (_AGAINST_COUNTS if counts else _ALONE) * gross + _FLOOR
    covariance = _covariance(own if grain.is_counted else own + 1e15, gross, dying, grain, errors)
    sums = vstack([_cohort_rows(gross.shape, prior.shape), *counts], format="csr")
    wanted = np.concatenate([_by_age_first(pool(net)), *totals])
    closed = calibrated(cells, sums, wanted, covariance, gross.size).reshape(prior.shape)
    return np.stack([fitted(*flow) for flow in zip(closed, margins, strict=True)])


def _by_age_first(cube: Floats) -> Floats:
    """In this order the cells that covary are near one another, and their matrix is a band."""
    return np.moveaxis(cube, -1, 1).ravel()


def _cohort_rows(pooled: tuple[int, ...], shape: tuple[int, ...]) -> csr_array:
    regions, sexes, origins, ages = pooled
    row = np.arange(np.prod(pooled)).reshape(regions, ages, sexes, origins)
    row = np.moveaxis(np.moveaxis(row, 1, -1)[..., _COHORTS], -2, 0)
    return _matrix(row, _SIGNS, int(np.prod(pooled)), shape)


def _used(margin: Margin) -> Ints:
    has_cells = np.bincount(margin.group.ravel(), minlength=len(margin.values)) > 0
    return np.flatnonzero(has_cells & ~np.isnan(margin.values))


def _rows(margin: Margin, signs: Floats, shape: tuple[int, ...]) -> csr_array:
    rows = _matrix(margin.group, signs, len(margin.values), shape)[_used(margin)]
    rows.eliminate_zeros()
    return rows


def _matrix(row: Ints, signs: Floats, rows: int, shape: tuple[int, ...]) -> csr_array:
    """Each cell has its flow's sign in one row."""
    size = int(np.prod(shape))
    entries = np.repeat(signs, size // 2), np.broadcast_to(row, shape).ravel(), np.arange(size + 1)
    return csr_array(entries, shape=(size, rows)).T.tocsr()


def _covariance(
    own: Floats, gross: Floats, dying: Floats, grain: Grain, of_counts: Sequence[Floats]
) -> dia_array:
    """People put in the wrong cell are missing from its neighbour, so such errors sum to zero."""
    _, sexes, origins, _ = gross.shape
    places = np.s_[: len(gross), None, None]
    links = (
        (3, sexes * origins, gross * grain.reach[places] ** 2 + _OF_DEATHS * dying + _CHANCE),
        (1, origins, gross * grain.sexes[places][..., None]),
        (2, 1, gross * grain.origins[places][..., None]),
    )
    diagonal = np.concatenate([_by_age_first(own), *of_counts])
    bands, offsets = [], []
    for axis, offset, variance in links:
        if gross.shape[axis] > 1:
            between = (variance + np.roll(variance, -1, axis)) / 2
            np.moveaxis(between, axis, 0)[-1] = 0
            band = np.pad(_by_age_first(between), (0, len(diagonal) - gross.size))
            diagonal = diagonal + band + np.roll(band, offset)
            bands += [-band[:-offset]] * 2
            offsets += [offset, -offset]
    return diags_array([diagonal, *bands], offsets=[0, *offsets])
