"""The years that are completed from one set of layers, up to their open accounts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from cohortes.accounts import deletions
from cohortes.accounts.ageing import interpolate_cohorts, shift_stock
from cohortes.accounts.external import close_year
from cohortes.accounts.flows import standard_events
from cohortes.accounts.grain import grain_of
from cohortes.accounts.intercensal import intercensal_stocks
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
from cohortes.demography.reference import Reference
from cohortes.diagnostics.notes import Notes
from cohortes.inputs import sufficiency
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# Flows depend on the stocks that they give, so the two alternate for a fixed number of rounds.
_ROUNDS = 3


class Era:
    def __init__(
        self,
        layers: Sequence[Layer],
        pools: Sequence[str],
        stocks: Mapping[int, Floats],
        origin: str | None,
        reference: Reference,
        notes: Notes,
        carried: Collection[int] = (),
    ) -> None:
        """The `carried` years have regions, though only the root is counted in them."""
        self.layers, self._pools, self._origin, self._notes = layers, pools, origin, notes
        self._reference = reference
        self.regional = sufficiency.regional_years(layers, layers[0].tree) | {*carried}
        self.stocks, self.counted = dict(stocks), sufficiency.stock_years(layers)
        for year in sorted(set(self.counted) - set(stocks)):
            is_regional = year in self.regional
            earlier = {
                then: stock
                for then, stock in self.stocks.items()
                if then < year and (then in self.regional or not is_regional)
            }
            self.stocks[year] = complete_stock(layers, year, earlier, reference, notes)
        gaps = [ends for ends in pairwise(self.counted) if ends[0] + 1 not in self.stocks]
        for ends in gaps:
            self._interpolate(*ends)
        for ends in gaps:
            self._follow_flows(*ends)
        self._moves = self._new_moves(notes)

    def first_vital_year(self) -> int:
        return max(min(self._years_of(topic)) for topic in ("births", "deaths"))

    def has_vital_events(self, year: int) -> bool:
        return year in self._years_of("births") & self._years_of("deaths")

    def is_by_region(self, year: int) -> bool:
        return {year, year + 1} <= self.regional

    def open_year(self, year: int, notes: Notes, has_step: Bools | None = None) -> OpenYear:
        """Complete a year's flows. Where a region `has_step`, its exposure is its first stock."""
        stock, exposure = self.stocks[year], self._exposure(year)
        if has_step is not None:
            exposure = np.where(has_step[:, None, None, None], stock, exposure)
        flows = complete_flows(
            self.layers,
            year,
            lambda then: exposure if then == year else self._exposure(then),
            self._origin,
            self._reference,
            notes,
        )
        moves = self._moves.for_year(year) if self.is_by_region(year) and len(stock) > 1 else None
        ledger = open_ledger(stock, self.stocks[year + 1], flows, moves)
        if self._origin == "nationality":
            ledger = with_foreign_newborns(ledger)
        balances = external_balances(self.layers, year, exposure, ledger)
        unregistered = self._unregistered_departures(year)
        schedule = standard_events("immigration", exposure, self._reference)
        return OpenYear(year, flows, moves, ledger, balances, unregistered, exposure, schedule)

    def grain(self, year: int) -> Grain:
        """The coarser detail of the nearest counts on either side of the year."""
        earlier = [then for then in self.counted if then <= year]
        later = min(then for then in self.counted if then > year)
        grain = partial(
            grain_of,
            self.layers,
            is_regional=self.is_by_region(year),
            thresholds=self._reference.thresholds,
        )
        if not earlier:
            return replace(grain(later), is_counted=False)
        return grain(earlier[-1]).with_coarser(grain(later))

    def close(self, opened: OpenYear, step: Floats, past: Recurrence, notes: Notes) -> Ledger:
        """Close a year. With no stock to explain, flows change only to meet net migration."""
        grain = self.grain(opened.year)
        if not (grain.is_counted or opened.balances):
            return opened.ledger
        return close_year(opened, opened.net - step, grain, past, self._reference, notes)

    def backcast(self, first_year: int) -> None:
        """Rebuild earlier stocks from the only one, by taking each year's events back out."""
        last = min(self.stocks)
        for year in reversed(range(first_year, last)):
            self.regional |= {year} if last in self.regional else set()
            self.stocks[year] = shift_stock(self.stocks[year + 1], -1, self._reference.standards)
            for _ in range(_ROUNDS):
                self._moves = self._new_moves(Notes())
                opened = self.open_year(year, Notes())
                ledger = self.close(opened, np.zeros(()), Recurrence(), Notes())
                ledger = with_more_departures(ledger, opened.unregistered)
                start = ledger.population_start
                correction = ratio(np.maximum(start + ledger.unexplained, 0), start, 1)
                self.stocks[year] = (
                    self.stocks[year] * correction[..., [*range(1, OPEN_AGE + 1), -1]]
                )
            text = f"no count: rebuilt from {last}, so migration without data is taken as zero"
            self._notes.add(STOCK, "estimated", text, year)
        self._moves = self._new_moves(self._notes)

    def _new_moves(self, notes: Notes) -> MovesCompleter:
        """A completer keeps its years, so it is replaced whenever the stocks change."""
        return MovesCompleter(self.layers, self._pools, self._exposure, self._reference, notes)

    def _unregistered_departures(self, year: int) -> Floats:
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
            self.stocks[year] = interpolate_cohorts(
                *ends, year - earlier, later - year, self._reference.standards
            )
            self.regional |= {year} if {earlier, later} <= self.regional else set()

    def _follow_flows(self, earlier: int, later: int) -> None:
        """Correct the interpolated stocks by the flows, if births and deaths are counted."""
        years = range(earlier, later)
        text = "no count: interpolated along cohorts between the nearest two"
        if later > self.first_vital_year():
            text = "no count: it follows the flows between the nearest two"
            for _ in range(_ROUNDS):
                self._moves = self._new_moves(Notes())
                opened = [self.open_year(year, Notes()) for year in years]
                self.stocks |= intercensal_stocks(opened, self._reference.thresholds)
        for year in years[1:]:
            self._notes.add(STOCK, "estimated", text, year)

    def _years_of(self, topic: str) -> set[int]:
        """The years with a count or rate. An undated rate is of year 0, before any stock."""
        return {x.year or 0 for x in self.layers if x.topic == topic and x.kind != "weight"}
