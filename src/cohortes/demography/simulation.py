"""Random paths around a projection: its rates, disturbed, and run through the engine."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np

from cohortes.demography.cube import AGES, SEXES, Floats, Ints, nation, ratio
from cohortes.demography.destinations import OnePool
from cohortes.demography.ledger import Ledger
from cohortes.demography.step import Rates, rates_behind, stock_after
from cohortes.demography.uncertainty import KINDS, Process

FIRST_AGES = np.array([0, 16, 65])
# A second pass leaves an error of about 1e-5, far below any interval's width.
_PASSES = 2
# A batch of this many cells stays in the processor's cache.
_CELLS_IN_A_BATCH = 100_000
_AGES_IN_BAND = np.diff(FIRST_AGES, append=len(AGES))
# Chance strikes a place's births, its deaths, and the migration of each sex and band.
_CHANCES = 2 + len(SEXES) * len(FIRST_AGES)
# A drift in headship keeps its direction for about this long.
_DRIFT_YEARS = 15
_SHOCKS_PER_PLACE = len(KINDS) + 2


class CentralYear:
    """`households_each` is of the next 1 January. `lineages` are (place, level).

    A lineage lists the regions whose errors a place adds up, padded with -1.
    """

    def __init__(self, ledger: Ledger, households_each: Floats, lineages: Ints) -> None:
        flows, exposure = ledger.by_cohort, ledger.cohort_exposure
        self.lineages, self.households_each = lineages, _float32(households_each)
        self.regions = np.unique(lineages[lineages >= 0])
        self.population, self._exposure = _float32(ledger.population), _float32(exposure)
        self.deaths_by_sex, self.exposure_by_sex = (
            _float32(cube.sum(axis=2)) for cube in (ledger.at_age["deaths"], ledger.exposure)
        )
        self._births, self._deaths = _place_totals(flows["births"]), _place_totals(flows["deaths"])
        self._rates = _in_single_precision(rates_behind(ledger))
        moved = flows["immigration"] + flows["emigration"] + flows["moves_in"] + flows["moves_out"]
        # How a change in a place's net migration per person is shared between its cells.
        self._pattern = _float32(ratio(nation(moved), nation(exposure)).clip(max=1))
        self._mobility = ratio(_place_totals(exposure), _place_totals(self._pattern * exposure))
        # The standard deviation of a count of independent movers, per person of a band.
        self._chance = ratio(np.sqrt(_bands(moved)), _bands(exposure))

    def disturb(self, shocks: Floats) -> tuple[Rates, Floats]:
        """Each path's rates, and its factor on the risk of dying. `shocks` is (path, place, kind).

        Chance decides how many of a village die in a year. It does not change their risk, so it is
        no part of the factor, from which life expectancy follows.
        """
        fertility, mortality, migration, births, deaths = (
            shocks[..., kind, None, None, None] for kind in range(_SHOCKS_PER_PLACE)
        )
        fertility = _float32(np.exp(fertility) * _poisson_factor(self._births, births))
        risk = _float32(np.exp(mortality))
        mortality = risk * _float32(_poisson_factor(self._deaths, deaths))
        by_band = shocks[..., _SHOCKS_PER_PLACE:].reshape(*shocks.shape[:2], len(SEXES), -1)
        net = _float32(migration * self._mobility) * self._pattern
        net += _float32(by_band * self._chance).repeat(_AGES_IN_BAND, axis=-1)[..., None, :]
        gain, rates = np.maximum(net, 0), self._rates
        return replace(
            rates,
            fertility=rates.fertility * fertility,
            mortality=rates.mortality * mortality,
            immigration=rates.immigration + gain * self._exposure,
            emigration=rates.emigration + (gain - net),
        ), risk[..., 0, 0, 0]


class Outcomes(NamedTuple):
    """Of one year, by path and place: the next stock by sex and band, and its households."""

    population: Floats
    households: Floats
    mortality_factor: Floats


def simulate(
    years: Sequence[CentralYear],
    processes: Mapping[str, Process],
    paths: int,
    seed: int,
    batch: int | None = None,
    threads: int = 2,
) -> list[Outcomes]:
    """Run random paths. Each has a separate stream, so batches and threads change nothing."""
    start = years[0].population
    count = sum(len(year.lineages) == len(start) for year in years)

    def run_regions(numbers: range) -> list[Floats]:
        shocks = _shocks(years, processes, seed, numbers)
        stock = np.repeat(start[None], len(numbers), axis=0)
        stock, outcomes = _run(years[:count], stock, shocks[:count])
        return [stock.sum(axis=1, keepdims=True), *shocks[count:], *outcomes]

    def run_nation(numbers: range) -> list[Floats]:
        stock, *shocks = (each[numbers] for each in handed_on)
        return _run(years[count:], stock, shocks)[1]

    def in_batches(stage: Callable[[range], list[Floats]], cells: int) -> list[Floats]:
        size = batch or max(_CELLS_IN_A_BATCH // cells, 1)
        batches = [range(paths)[first : first + size] for first in range(0, paths, size)]
        with ThreadPoolExecutor(threads) as pool:
            return list(map(np.concatenate, zip(*pool.map(stage, batches), strict=True)))

    # The years of the root alone are light, so they take far more paths at a time.
    results = in_batches(run_regions, start.size)
    handed_on, outcomes = results[: 1 + len(years) - count], results[1 + len(years) - count :]
    outcomes += in_batches(run_nation, start[0].size)
    return [Outcomes(*outcomes[first : first + 3]) for first in range(0, len(outcomes), 3)]


def with_headship_drift(years: Sequence[Outcomes], drift: float, seed: int) -> list[Outcomes]:
    """Let households per resident drift in each path, by a common and a regional shock."""
    paths, places = years[0].households.shape
    # This stream is separate from those of the paths.
    draws = np.random.default_rng([seed, 0, 1]).standard_normal((-(-paths // 2), 1 + places))
    draws = np.stack([draws, -draws], axis=1).reshape(-1, 1 + places)[:paths]
    drifted = []
    for ahead, year in enumerate(years, 1):
        is_regional = year.households.shape[1] > 1
        shocks = draws[:, :1] + (draws[:, 1:] if is_regional else 0)
        spread = drift * ahead / np.sqrt(1 + ahead / _DRIFT_YEARS)
        drifted.append(year._replace(households=year.households * np.exp(spread * shocks)))
    return drifted


def _run(
    years: Sequence[CentralYear], stock: Floats, shocks: Sequence[Floats]
) -> tuple[Floats, list[Floats]]:
    """The last stock, and the fields of each year's Outcomes in turn."""
    outcomes: list[Floats] = []
    for year, of_year in zip(years, shocks, strict=True):
        rates, mortality_factor = year.disturb(of_year)
        stock = stock_after(stock, rates, _PASSES)
        households = _place_totals(stock * year.households_each)[..., 0, 0, 0]
        outcomes += Outcomes(_bands(stock), households, mortality_factor)
    return stock, outcomes


def _shocks(
    years: Sequence[CentralYear], processes: Mapping[str, Process], seed: int, paths: range
) -> list[Floats]:
    """For each year, by path and place: each component's error, and then the draws of chance."""
    draws = [_draws(processes, years, seed, path) for path in paths]
    noise, of_mean = (np.stack([draw[part] for draw in draws]) for part in (0, 1))
    errors = [processes[name].errors(noise[:, :, i], of_mean[:, i]) for i, name in enumerate(KINDS)]
    shocks = []
    for index, year in enumerate(years):
        # The region after the last is what the padding of a lineage picks.
        padded = np.pad(np.dstack([each[:, index] for each in errors]), ((0, 0), (0, 1), (0, 0)))
        of_places = sum(padded[:, level] for level in year.lineages.T)
        shocks.append(np.dstack([of_places, np.stack([each[2][index] for each in draws])]))
    return shocks


def _draws(
    processes: Mapping[str, Process], years: Sequence[CentralYear], seed: int, path: int
) -> tuple[Floats, Floats, list[Floats]]:
    """Draw one path's random numbers. A longer horizon only adds draws.

    Paths come in antithetic pairs, which steadies the median.
    """
    random, sign = np.random.default_rng([seed, path // 2]), (-1) ** path
    degrees = np.array([processes[name].degrees for name in KINDS])
    # Each spread was estimated from a few years, so a path may have a larger or a smaller one.
    scales = sign * np.sqrt(degrees / random.chisquare(degrees))[:, None]
    shape = (len(processes), len(next(iter(processes.values())).spread))
    of_mean, noise = scales * random.standard_normal(shape), np.zeros((len(years), *shape))
    chances = []
    for index, year in enumerate(years):
        noise[index][:, year.regions] = scales * random.standard_normal(
            (shape[0], len(year.regions))
        )
        chances.append(sign * random.standard_normal((len(year.lineages), _CHANCES)))
    return noise, of_mean, chances


def _float32(values: Floats) -> Floats:
    """Single precision is enough for paths, and takes half the time."""
    return cast(Floats, np.asarray(values, np.float32))


def _in_single_precision(rates: Rates) -> Rates:
    cubes: dict[str, Any] = {
        name: _float32(cube) for name, cube in vars(rates).items() if isinstance(cube, np.ndarray)
    }
    pool = rates.destinations
    if isinstance(pool, OnePool) and rates.moves.any():
        return replace(rates, **cubes, destinations=OnePool(_float32(pool.shares)))
    return replace(rates, **cubes, destinations=None)


def _poisson_factor(events: Floats, draws: Floats) -> Floats:
    """A factor with a mean of 1, and the variance of a Poisson count over its mean."""
    variance = np.log1p(ratio(1, events))
    return np.exp(np.sqrt(variance) * draws - variance / 2)


def _place_totals(cube: Floats) -> Floats:
    return cube.reshape(*cube.shape[:-3], 1, 1, -1).sum(axis=-1, keepdims=True)


def _bands(cube: Floats) -> Floats:
    return np.add.reduceat(cube, FIRST_AGES, axis=-1).sum(axis=-2)
