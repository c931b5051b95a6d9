"""A synthetic past: the engine, run on a few national figures and random regional contrasts."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from cohortes.demography.cube import (
    AGES,
    OLDEST_MOTHER,
    ORIGINS,
    SEXES,
    YOUNGEST_MOTHER,
    Floats,
    nation,
    ratio,
)
from cohortes.demography.destinations import Destinations
from cohortes.demography.ledger import Ledger
from cohortes.demography.links import Links
from cohortes.demography.statements import Statement, meet_statements
from cohortes.demography.step import Rates, advance
from cohortes.inputs.seed_files import read_reference_seeds
from cohortes.project import SEEDS

# The standard deviation of the logarithm of each rate between regions.
_CONTRASTS = {"fertility": 0.06, "mortality": 0.07, "emigration": 0.15, "moves": 0.15}
# Among very many regions, each has moves with a few large ones and with those listed near it.
_NEIGHBOURS = np.arange(-10, 11)


class Past:
    def __init__(self, finest: pd.DataFrame, years: int, random: np.random.Generator) -> None:
        self._figures = pd.read_csv(SEEDS / "sample/figures.csv", comment="#", index_col="series")
        known = self._figures.loc["native_fertility", "year"]
        self.years = range(known.min(), known.max() + 1)[-years:]
        self._random, self._standards = random, read_reference_seeds().standards
        self._size, self._foreign, self._older_by = (
            finest[name].to_numpy()[:, None, None, None] * scale
            for name, scale in (("thousands", 1000), ("foreign_percent", 0.01), ("older_by", 1))
        )
        self._contrast = {
            k: random.lognormal(0, s, self._size.shape) for k, s in _CONTRASTS.items()
        }
        self._destinations = self._gravity()
        self.links = self._destinations.links

    def ledgers(self) -> Iterator[tuple[int, Ledger, Floats]]:
        """Each year with its accounts and its moves along each of `links`."""
        # A first run shows how far each region drifts, so that the second ends near its size.
        start = self._first_stock()
        *_, (_, last, _) = self._run(start)
        return self._run(start * self._size / last.population_end.sum((1, 2, 3), keepdims=True))

    def _run(self, population: Floats) -> Iterator[tuple[int, Ledger, Floats]]:
        for year in self.years:
            stated = [
                Statement(
                    "mortality",
                    "life_expectancy",
                    np.eye(2, dtype=bool)[i, :, None, None],
                    e0,
                    standard_rates=self._standards.death_rates.mean(axis=0),
                )
                for i, e0 in enumerate(
                    self._figure(f"{sex}_life_expectancy", year) for sex in SEXES
                )
            ]
            ledger = meet_statements(
                partial(advance, population), self._rates(year), stated, {}
            ).year
            yield year, ledger, self._destinations.pairs(ledger.by_cohort["moves_out"])
            population = ledger.population_end

    def _figure(self, series: str, year: Any) -> Any:
        return np.interp(year, *self._figures.loc[[series]].to_numpy().T)

    def _by_origin(self, series: str, year: int) -> Floats:
        return np.array([[self._figure(f"{origin}_{series}", year)] for origin in ORIGINS])

    def _first_stock(self) -> Floats:
        natives = self._standards.survivors * self._standards.sex_shares_at_birth[:, None]
        # Today's old lived through higher mortality than today's.
        natives *= self._figure("cohort_size", self.years[0] - 1.0 - AGES) * np.exp(
            -((AGES / 95) ** 4)
        )
        foreigners = self._standards.survivors * (np.exp(-(((AGES - 35) / 17) ** 2)) + 0.08)
        shapes = np.stack([natives / natives.sum(), foreigners / foreigners.sum()], axis=1)
        # Ages vary by about 22 years, and a tilt moves their mean by tilt × variance.
        shapes = shapes * np.exp(self._older_by * AGES / 22**2)
        shapes /= shapes.sum(axis=(1, 3), keepdims=True)
        foreign = 0.9 * self._foreign
        return self._size * shapes * np.concatenate([1 - foreign, foreign], axis=2)

    def _rates(self, year: int) -> Rates:
        shape = (len(self._size), len(SEXES), len(ORIGINS), len(AGES))
        calendar = np.broadcast_to(self._standards.migration_calendar, shape)
        mothers = [_fertility_bell(age) for (age,) in self._by_origin("mean_age", year)]
        level = {k: v * self._random.lognormal(0, 0.02, v.shape) for k, v in self._contrast.items()}
        attraction = np.concatenate([self._size, self._size * self._foreign], axis=2)
        arrivals = self._by_origin("arrivals_per_thousand", year) * self._size.sum() / 1000
        # People leave small regions sooner, as their borders are nearer.
        smallness = (self._size.mean() / self._size) ** 0.2 * (len(self._size) > 1)
        youth = np.exp(-0.025 * self._older_by)
        return Rates(
            fertility=level["fertility"] * youth * self._by_origin("fertility", year) * mothers,
            mortality=level["mortality"]
            * np.broadcast_to(self._standards.death_rates[:, None], shape),
            immigration=arrivals * ratio(attraction, nation(attraction)) * calendar / len(SEXES),
            emigration=level["emigration"] * self._by_origin("emigration_index", year) * calendar,
            moves=level["moves"] * smallness * self._by_origin("moves_index", year) * calendar,
            naturalisation=np.zeros(shape),
            deaths_after_birthday=np.full(shape, 0.5),
            boys_share=float(self._standards.sex_shares_at_birth[1]),
            destinations=self._destinations,
        )

    def _gravity(self) -> Destinations:
        size = self._size.ravel()
        regions = np.arange(len(size))
        near = np.add.outer(regions, _NEIGHBOURS).ravel() % len(size)
        links = Links.among(regions, size, regions.repeat(len(_NEIGHBOURS)), near)
        affinity = self._random.lognormal(0, 0.5, (len(size), len(size)))
        there, back = affinity[links.source, links.target], affinity[links.target, links.source]
        attraction = size[links.target] ** 0.85 * there * back
        one_class = np.zeros((len(SEXES), len(ORIGINS), len(AGES)), np.intp)
        shares = attraction / links.leaving(attraction)[links.source]
        return Destinations(links, shares[:, None], one_class, np.ones(len(size)))


def _fertility_bell(mean_age: float) -> Floats:
    fertile = (AGES >= YOUNGEST_MOTHER) & (AGES <= OLDEST_MOTHER)
    bell = fertile * np.exp(-0.45 * (np.abs(AGES + 0.5 - mean_age) / 5.7) ** 2.3)
    return bell / bell.sum()
