"""Random paths around a projection: its own rates, disturbed, and run through the engine."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from cohortes.demography.cube import SEXES, Floats, Ints, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.step import Rates, rates_behind, stock_after
from cohortes.demography.uncertainty import Process

FIRST_AGES = np.array([0, 16, 65])
# A second pass leaves an error of about 1e-5, far below any interval's width.
_PASSES = 2
# A batch of this many cells stays in the processor's cache.
_CELLS_IN_A_BATCH = 50_000
_BAND_OF_AGE = np.searchsorted(FIRST_AGES, np.arange(101), side="right") - 1
_CHANCES = 2 + len(SEXES) * len(FIRST_AGES)


@dataclass(frozen=True)
class CentralYear:
    """`households_each` is of the next 1 January. `lineages` are (place, level).

    A lineage lists the regions whose errors a place adds up, padded with -1.
    """

    ledger: Ledger
    households_each: Floats
    lineages: Ints

    @cached_property
    def rates(self) -> Rates:
        return rates_behind(self.ledger)

    @cached_property
    def _migrants(self) -> Floats:
        flows = self.ledger.by_cohort
        return flows["immigration"] + flows["emigration"] + flows["moves_in"] + flows["moves_out"]

    @cached_property
    def mobility(self) -> Floats:
        """How a change in a place's net migration per person is shared between its cells."""
        exposure = self.ledger.cohort_exposure
        pattern = ratio(nation(self._migrants), nation(exposure)).clip(max=1)
        return pattern * ratio(_of_place(exposure), _of_place(pattern * exposure))

    @cached_property
    def chance_of_migration(self) -> Floats:
        """The standard deviation of a count of independent movers, per person of a band."""
        return ratio(np.sqrt(_bands(self._migrants)), _bands(self.ledger.cohort_exposure))

    def disturbed(self, errors: Mapping[str, Floats], chances: Floats) -> tuple[Rates, Floats]:
        """Each path's rates, and its factor on mortality. Arguments are by path, then region."""
        rates, flows = self.rates, self.ledger.by_cohort
        own = {
            name: error[:, self.lineages].sum(axis=-1)[..., None, None, None]
            for name, error in errors.items()
        }
        chances = chances[:, : len(self.lineages)]
        factors = [
            np.exp(own[name]) * _by_chance(_of_place(flows[events]), chances[..., i])
            for i, (name, events) in enumerate((("fertility", "births"), ("mortality", "deaths")))
        ]
        by_band = chances[..., 2:].reshape(*chances.shape[:2], len(SEXES), -1)
        by_chance = (by_band * self.chance_of_migration)[..., None, _BAND_OF_AGE]
        net = own["migration"] * self.mobility + by_chance
        gain = np.maximum(net, 0)
        return replace(
            rates,
            fertility=rates.fertility * factors[0],
            mortality=rates.mortality * factors[1],
            immigration=rates.immigration + gain * self.ledger.cohort_exposure,
            emigration=rates.emigration + (gain - net),
        ), factors[1][..., 0, 0, 0]


@dataclass(frozen=True)
class Outcomes:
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
    """Each path has a random stream of its own, so batches and threads change nothing."""
    batch = batch or max(_CELLS_IN_A_BATCH // years[0].ledger.population.size, 1)
    batches = [range(first, min(first + batch, paths)) for first in range(0, paths, batch)]
    with ThreadPoolExecutor(threads) as pool:
        done = list(pool.map(partial(_run, years, processes, seed), batches))
    return [
        Outcomes(*map(np.concatenate, zip(*of_year, strict=True)))
        for of_year in zip(*done, strict=True)
    ]


def _run(
    years: Sequence[CentralYear], processes: Mapping[str, Process], seed: int, paths: range
) -> list[tuple[Floats, Floats, Floats]]:
    draws = [_draws(processes, len(years), len(years[0].lineages), seed, path) for path in paths]
    noise, of_mean, chances = map(np.stack, zip(*draws, strict=True))
    errors = {
        # The last column is what the padding of a lineage picks.
        name: np.pad(process.errors(noise[:, :, i], of_mean[:, i]), ((0, 0), (0, 0), (0, 1)))
        for i, (name, process) in enumerate(processes.items())
    }
    stock = np.repeat(years[0].ledger.population[None], len(paths), axis=0)
    outcomes = []
    for index, year in enumerate(years):
        if stock.shape[1] > len(year.lineages):
            stock = stock.sum(axis=1, keepdims=True)
        of_year = {name: error[:, index] for name, error in errors.items()}
        rates, mortality_factor = year.disturbed(of_year, chances[:, index])
        stock = stock_after(stock, rates, _PASSES)
        households = _of_place(stock * year.households_each)[..., 0, 0, 0]
        outcomes.append((_bands(stock), households, mortality_factor))
    return outcomes


def _draws(
    processes: Mapping[str, Process], years: int, places: int, seed: int, path: int
) -> tuple[Floats, Floats, Floats]:
    """Paths come in mirrored pairs, which steadies the median. A longer horizon only adds draws."""
    random, sign = np.random.default_rng([seed, path // 2]), (-1) ** path
    degrees = np.array([process.degrees for process in processes.values()])
    # Each spread was estimated from a few years, so a path may have a larger or a smaller one.
    scales = sign * np.sqrt(degrees / random.chisquare(degrees))[:, None]
    shape = (len(processes), len(next(iter(processes.values())).spread))
    of_mean, size = scales * random.standard_normal(shape), shape[0] * shape[1]
    yearly = random.standard_normal((years, size + places * _CHANCES))
    noise = scales * yearly[:, :size].reshape(years, *shape)
    return noise, of_mean, sign * yearly[:, size:].reshape(years, places, _CHANCES)


def _by_chance(events: Floats, draws: Floats) -> Floats:
    """A factor with a mean of 1, and the variance of a Poisson count over its mean."""
    variance = np.log1p(ratio(1, events))
    return np.exp(np.sqrt(variance) * draws[..., None, None, None] - variance / 2)


def _of_place(cube: Floats) -> Floats:
    return cube.reshape(*cube.shape[:-3], 1, 1, -1).sum(axis=-1, keepdims=True)


def _bands(cube: Floats) -> Floats:
    return np.add.reduceat(cube, FIRST_AGES, axis=-1).sum(axis=-2)
