"""Growth split into momentum and the components, after Bongaarts and Bulatao (1999).

Beside the scenario run four simpler ones, each with one cause more than the last:

1. fertility at replacement, the first year's mortality and no migration, which gives momentum;
2. the scenario's mortality, with fertility still at replacement;
3. its fertility too;
4. its migration with abroad. What is then left is due to moves between regions.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from cohortes.demography.cube import FEMALE, NATIVE, Floats, nation, ratio
from cohortes.demography.lexis import to_age
from cohortes.demography.projection import ProjectedYear
from cohortes.demography.reference import Standards
from cohortes.demography.step import Rates, stock_after

CAUSES = ("momentum", "mortality", "fertility", "external_migration", "internal_migration")
_NONE: Any = np.zeros(())
# With no moves, one pass gives the mothers and the next their children. Naturalisation needs more.
_PASSES, _PASSES_WITH_NATURALISATION = 2, 12
_TRACE = 1e-9


class GrowthCauses:
    """Give `advance` each year of a scenario in turn."""

    def __init__(self, population: Floats, standards: Standards) -> None:
        self._base, self._standards = population, standards
        self._national, self._regional = [nation(population)] * 3, [population] * 4
        self._first: ProjectedYear | None = None

    def advance(self, year: ProjectedYear) -> tuple[Floats, Floats | None]:
        """The nation's growth up to the year's end, and the regions', by cause and region."""
        first = self._first = self._first or year
        (first_national, first_regional), (national, regional) = first.rates, year.rates
        replacement = [self._replacement(first, rates) for rates in (first_national, national)]
        runs = _simpler_rates(first_national, national, replacement)[:3]
        self._national = list(map(_next_stock, self._national, runs))
        # The nation has no moves, so its fourth run is the scenario itself.
        of_nation = [*self._national, year.national.population_end]
        national_causes = _differences(nation(self._base), [*of_nation, of_nation[-1]])
        if not (first_regional and regional and year.regional):
            return national_causes, None
        runs = _simpler_rates(first_regional, regional, replacement)
        stocks = map(_next_stock, self._regional, runs)
        # As in the scenario, the regions of each run are made to add up to its nation.
        self._regional = [
            stock * ratio(whole, nation(stock))
            for stock, whole in zip(stocks, of_nation, strict=True)
        ]
        stocks_in_order = [*self._regional, year.regional.population_end]
        return national_causes, _differences(self._base, stocks_in_order)

    def _replacement(self, first: ProjectedYear, rates: Rates) -> Floats:
        """The nation's first fertility by age, scaled so that each woman leaves one daughter."""
        births = first.national.at_age["births"].sum(axis=(0, 1, 2))
        women = first.national.exposure[:, FEMALE].sum(axis=(0, 1))
        schedule = ratio(births, women) + _TRACE * self._standards.fertility_calendar
        dying = np.minimum(rates.mortality[0, FEMALE, NATIVE], 2)
        alive = np.cumprod((2 - dying) / (2 + dying))
        years_lived = to_age((np.append(1, alive[:-1]) + alive) / 2)
        return ratio(schedule, (1 - first.rates[0].boys_share) * schedule @ years_lived)


def _simpler_rates(first: Rates, rates: Rates, replacement: list[Floats]) -> list[Rates]:
    """The rates of the four runs. `replacement` is under the first mortality, and under today's."""
    without_moves = replace(rates, moves=_NONE, destinations=None)
    natural = replace(without_moves, immigration=_NONE, emigration=_NONE)
    at_first, now = (np.broadcast_to(each, rates.fertility.shape) for each in replacement)
    replacing = replace(natural, fertility=now, boys_share=first.boys_share, splits={})
    momentum = replace(replacing, fertility=at_first, mortality=first.mortality)
    return [momentum, replacing, natural, without_moves]


def _next_stock(population: Floats, rates: Rates) -> Floats:
    passes = _PASSES_WITH_NATURALISATION if rates.naturalisation.any() else _PASSES
    return stock_after(population, rates, passes)


def _differences(base: Floats, stocks: list[Floats]) -> Floats:
    return np.diff([stock.sum(axis=(1, 2, 3)) for stock in (base, *stocks)], axis=0)
