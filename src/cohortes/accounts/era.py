"""The years that are completed from one set of layers, up to their open accounts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from cohortes.accounts import deletions
from cohortes.accounts.ageing import between, first_guess
from cohortes.accounts.external import closed
from cohortes.accounts.grain import grain_of
from cohortes.accounts.intercensal import following_flows
from cohortes.accounts.moves import MovesCompleter
from cohortes.accounts.stocks import complete_stock
from cohortes.accounts.year import (
    OpenYear,
    complete_flows,
    external_balances,
    open_ledger,
    with_foreign_newborns,
    with_more_departures,
)
from cohortes.demography.closing import Grain
from cohortes.demography.cube import OPEN_AGE, Bools, Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.recurrence import Recurrence
from cohortes.diagnostics.notes import Notes
from cohortes.inputs import sufficiency
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# Flows depend on the stocks that they give, so the two are found in turn.
_ROUNDS = 3


class Era:
    def __init__(
        self,
        layers: Sequence[Layer],
        pools: Sequence[str],
        stocks: Mapping[int, Floats],
        origin: str | None,
        notes: Notes,
        carried: Collection[int] = (),
    ) -> None:
        """The `carried` years have regions, though only the root is counted in them."""
        self.layers, self._pools, self._origin, self._notes = layers, pools, origin, notes
        self.regional = sufficiency.regional_years(layers, layers[0].tree) | {*carried}
        self.stocks, self.counted = dict(stocks), sufficiency.stock_years(layers)
        for year in sorted(set(self.counted) - set(stocks)):
            is_regional = year in self.regional
            earlier = {
                then: stock
                for then, stock in self.stocks.items()
                if then < year and (then in self.regional or not is_regional)
            }
            self.stocks[year] = complete_stock(layers, year, earlier, notes)
        gaps = [ends for ends in pairwise(self.counted) if ends[0] + 1 not in self.stocks]
        for ends in gaps:
            self._interpolate(*ends)
        for ends in gaps:
            self._follow_flows(*ends)
        self._moves = MovesCompleter(layers, pools, self._exposure, notes)

    def first_vital_year(self) -> int:
        return max(min(self._years_of(topic)) for topic in ("births", "deaths"))

    def has_vital_events(self, year: int) -> bool:
        return year in self._years_of("births") & self._years_of("deaths")

    def is_by_region(self, year: int) -> bool:
        return {year, year + 1} <= self.regional

    def opened(self, year: int, notes: Notes, has_step: Bools | None = None) -> OpenYear:
        """In a region that `has_step`, the year's events befall the people at its start."""
        stock, exposure = self.stocks[year], self._exposure(year)
        if has_step is not None:
            exposure = np.where(has_step[:, None, None, None], stock, exposure)
        flows = complete_flows(
            self.layers,
            year,
            lambda then: exposure if then == year else self._exposure(then),
            self._origin,
            notes,
        )
        moves = self._moves.of(year) if self.is_by_region(year) and len(stock) > 1 else None
        ledger = open_ledger(stock, self.stocks[year + 1], flows, moves)
        if self._origin == "nationality":
            ledger = with_foreign_newborns(ledger)
        balances = external_balances(self.layers, year, exposure, ledger)
        return OpenYear(year, flows, moves, ledger, balances, self._unregistered(year), exposure)

    def grain(self, year: int) -> Grain:
        """That of the nearest counts on either side of the year."""
        earlier = [then for then in self.counted if then <= year]
        later = min(then for then in self.counted if then > year)
        grain = partial(grain_of, self.layers, is_regional=self.is_by_region(year))
        if not earlier:
            return replace(grain(later), is_counted=False)
        return grain(earlier[-1]).with_coarser(grain(later))

    def closed(self, opened: OpenYear, step: Floats, past: Recurrence, notes: Notes) -> Ledger:
        """With no stock to explain, flows change only to meet a count of net migration."""
        grain = self.grain(opened.year)
        if not (grain.is_counted or opened.balances):
            return opened.ledger
        return closed(opened, opened.net - step, grain, past, notes)

    def backcast(self, first_year: int) -> None:
        """Rebuild earlier stocks from the only one, by taking each year's events back out."""
        last = min(self.stocks)
        for year in reversed(range(first_year, last)):
            self.regional |= {year} if last in self.regional else set()
            self.stocks[year] = first_guess(self.stocks[year + 1], -1)
            for _ in range(_ROUNDS):
                self._moves = MovesCompleter(self.layers, self._pools, self._exposure, Notes())
                opened = self.opened(year, Notes())
                ledger = self.closed(opened, np.zeros(()), Recurrence(), Notes())
                ledger = with_more_departures(ledger, opened.unregistered)
                start = ledger.population_start
                mend = ratio(np.maximum(start + ledger.unexplained, 0), start, 1)
                self.stocks[year] = self.stocks[year] * mend[..., [*range(1, OPEN_AGE + 1), -1]]
            text = f"no count: rebuilt from {last}, so migration without data is taken as zero"
            self._notes.add(STOCK, "estimated", text, year)
        self._moves = MovesCompleter(self.layers, self._pools, self._exposure, self._notes)

    def _unregistered(self, year: int) -> Floats:
        departures = np.zeros_like(self.stocks[year])
        for layer in self.layers:
            if (layer.topic, layer.year) == (deletions.TOPIC, year):
                margin = layer.margin()
                departures += np.nan_to_num(margin.values)[margin.group]
        return departures

    def _exposure(self, year: int) -> Floats:
        nearest = partial(np.clip, a_min=min(self.stocks), a_max=max(self.stocks))
        return (self.stocks[int(nearest(year))] + self.stocks[int(nearest(year + 1))]) / 2

    def _interpolate(self, earlier: int, later: int) -> None:
        for year in range(earlier + 1, later):
            ends = self.stocks[earlier], self.stocks[later]
            self.stocks[year] = between(*ends, year - earlier, later - year)
            self.regional |= {year} if {earlier, later} <= self.regional else set()

    def _follow_flows(self, earlier: int, later: int) -> None:
        """Where births and deaths are counted at all. Else the interpolation stands."""
        years = range(earlier, later)
        text = "no count: interpolated along cohorts between the nearest two"
        if later > self.first_vital_year():
            text = "no count: it follows the flows between the nearest two"
            for _ in range(_ROUNDS):
                self._moves = MovesCompleter(self.layers, self._pools, self._exposure, Notes())
                self.stocks |= following_flows([self.opened(year, Notes()) for year in years])
        for year in years[1:]:
            self._notes.add(STOCK, "estimated", text, year)

    def _years_of(self, topic: str) -> set[int]:
        """An undated rate counts as year 0, before any stock."""
        return {x.year or 0 for x in self.layers if x.topic == topic and x.kind != "weight"}
