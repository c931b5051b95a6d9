"""The observed past, year by year. Up to the base year, nothing later is seen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from cohortes.accounts import deletions
from cohortes.accounts.evidence import evidence_for
from cohortes.accounts.moves import MovesCompleter
from cohortes.accounts.pairs import Moves
from cohortes.accounts.pools import move_pools
from cohortes.accounts.stocks import between, complete_stock, year_before
from cohortes.accounts.year import (
    closed,
    complete_flows,
    open_ledger,
    with_foreign_newborns,
    with_more_departures,
)
from cohortes.demography.cube import OPEN_AGE, Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.inputs import sufficiency
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK
from cohortes.notes import Notes

# With one stock only, this many earlier years at most are rebuilt from it.
_LONGEST_BACKCAST = 5


@dataclass(frozen=True)
class ObservedYear:
    """Cubes are by finest region even where only their sum is known: see the two flags."""

    year: int
    stock: Floats
    has_regional_stock: bool
    ledger: Ledger | None = None
    has_regional_flows: bool = False
    moves: Moves | None = None
    # Parts of the flows: arrivals from the rest of the tree, and departures that no count has.
    from_rest: Floats | None = None
    unregistered: Floats | None = None


def observed_years(
    layers: Sequence[Layer], base_year: int, origin: str | None, notes: Notes
) -> Iterator[ObservedYear]:
    visible = sufficiency.visible(layers, base_year)
    pools = move_pools(visible, layers[0].tree)
    past = _Era(visible, pools, {}, origin, notes)
    first_counted = min(past.stocks)
    first_flows = min(past.first_vital_year(), base_year - 1)
    if first_counted == base_year:
        first_flows = max(first_flows, base_year - _LONGEST_BACKCAST)
        past.backcast(first_flows)
    # The regions need a year of history even if their stocks begin in the base year.
    if base_year in past.regional:
        past.regional.add(base_year - 1)
    for year in sorted(past.stocks)[:-1]:
        yield past.observed(year, has_flows=year >= first_flows)
    later = _Era(layers, pools, past.stocks, origin, notes)
    for year in range(base_year, max(later.stocks) + 1):
        yield later.observed(year, later.has_vital_events(year) and year + 1 in later.stocks)


class _Era:
    """The years that are completed from one set of layers."""

    def __init__(
        self,
        layers: Sequence[Layer],
        pools: Sequence[str],
        stocks: dict[int, Floats],
        origin: str | None,
        notes: Notes,
    ) -> None:
        self._layers, self._pools, self._origin, self._notes = layers, pools, origin, notes
        self._is_backcast: set[int] = set()
        self.regional = sufficiency.regional_years(layers, layers[0].tree)
        self.stocks = dict(stocks)
        counted = sufficiency.stock_years(layers)
        for year in set(counted) - set(stocks):
            self.stocks[year] = complete_stock(evidence_for(layers, STOCK, year), notes)
        for earlier, later in pairwise(counted):
            self._interpolate(earlier, later)
        self._moves = MovesCompleter(layers, pools, self._exposure, notes)

    def first_vital_year(self) -> int:
        return max(min(self._years_of(topic)) for topic in ("births", "deaths"))

    def has_vital_events(self, year: int) -> bool:
        return year in self._years_of("births") & self._years_of("deaths")

    def observed(self, year: int, has_flows: bool) -> ObservedYear:
        stock, is_regional = self.stocks[year], year in self.regional
        if not has_flows:
            return ObservedYear(year, stock, is_regional)
        by_region = is_regional and year + 1 in self.regional
        moves = self._moves.of(year) if by_region and len(stock) > 1 else None
        ledger = self._ledger(year, moves, by_region, self._notes)
        return ObservedYear(
            year, stock, is_regional, ledger, by_region, moves, None, self._unregistered(year)
        )

    def backcast(self, first_year: int) -> None:
        """Rebuild earlier stocks from the only one, by taking each year's events back out."""
        last = min(self.stocks)
        for year in reversed(range(first_year, last)):
            self._is_backcast.add(year)
            self.regional |= {year} if last in self.regional else set()
            self.stocks[year] = year_before(self.stocks[year + 1])
            for _ in range(3):
                has_moves = year in self.regional and len(self.stocks[year]) > 1
                completer = MovesCompleter(self._layers, self._pools, self._exposure, Notes())
                ledger = self._ledger(
                    year, completer.of(year) if has_moves else None, True, Notes()
                )
                start = ledger.population_start
                mend = ratio(np.maximum(start + ledger.unexplained, 0), start, 1)
                self.stocks[year] = self.stocks[year] * mend[..., [*range(1, OPEN_AGE + 1), -1]]
            text = f"no count: rebuilt from {last}, so migration without data is taken as zero"
            self._notes.add(STOCK, "estimated", text, year)

    def _ledger(self, year: int, moves: Moves | None, by_region: bool, notes: Notes) -> Ledger:
        flows = complete_flows(self._layers, year, self._exposure, self._origin, notes)
        ledger = open_ledger(self.stocks[year], self.stocks[year + 1], flows, moves)
        if self._origin == "nationality":
            ledger = with_foreign_newborns(ledger)
        unregistered = self._unregistered(year)
        if year not in self._is_backcast:
            ledger = closed(ledger, flows, unregistered, year, by_region, notes)
        return with_more_departures(ledger, unregistered)

    def _unregistered(self, year: int) -> Floats:
        departures = np.zeros_like(self.stocks[year])
        for layer in self._layers:
            if (layer.topic, layer.year) == (deletions.TOPIC, year):
                margin = layer.margin()
                departures += np.nan_to_num(margin.values)[margin.group]
        return departures

    def _exposure(self, year: int) -> Floats:
        nearest = partial(np.clip, a_min=min(self.stocks), a_max=max(self.stocks))
        return (self.stocks[int(nearest(year))] + self.stocks[int(nearest(year + 1))]) / 2

    def _interpolate(self, earlier: int, later: int) -> None:
        for year in sorted(set(range(earlier + 1, later)) - set(self.stocks)):
            ends = self.stocks[earlier], self.stocks[later]
            self.stocks[year] = between(*ends, year - earlier, later - year)
            self.regional |= {year} if {earlier, later} <= self.regional else set()
            text = "no count: interpolated along cohorts between the nearest two"
            self._notes.add(STOCK, "estimated", text, year)

    def _years_of(self, topic: str) -> set[int]:
        """An undated rate counts as year 0, before any stock."""
        return {x.year or 0 for x in self._layers if x.topic == topic and x.kind != "weight"}
