"""The observed past, year by year. Up to the base year, nothing later is seen."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from cohortes.accounts import sense, verifying
from cohortes.accounts.balances import Balance, balance_of, totals
from cohortes.accounts.breaks import find_breaks
from cohortes.accounts.era import Era
from cohortes.accounts.pairs import Moves
from cohortes.accounts.pools import fit_to_pools, move_pools
from cohortes.accounts.series import changes_of_basis
from cohortes.accounts.steps import Declared, revisions, transfers
from cohortes.accounts.year import OpenYear, with_more_departures
from cohortes.demography.cube import Bools, Floats
from cohortes.demography.ledger import Ledger
from cohortes.demography.recurrence import Recurrence
from cohortes.demography.reference import Reference
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.diagnostics.notes import Notes, listed
from cohortes.inputs import sufficiency
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# Up to this size, the first pass keeps its years for the second.
_MOST_CELLS_KEPT = 1_500_000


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
    # The part of the unexplained change that is a break or a change of borders.
    step: Floats | None = None


# What is left to do of a year once those before it have been opened.
_Closing = Callable[[], tuple[ObservedYear, Notes]]


def observed_years(
    layers: Sequence[Layer],
    base_year: int,
    origin: str | None,
    reference: Reference,
    notes: Notes,
    declared: Declared | None = None,
    threads: int = 2,
    root: str | None = None,
) -> Iterator[ObservedYear]:
    """Complete and close the accounts of every year. A general break is reported for `root`.

    Raises InputError where the data is impossible, or its counts cannot all be met.
    """
    thresholds = reference.thresholds
    visible = sufficiency.visible(layers, base_year)
    pools = move_pools(visible, layers[0].tree)
    carried = sufficiency.carried_years(visible, layers[0].tree, base_year, thresholds)
    past = Era(visible, pools, {}, origin, reference, notes, carried)
    first_flows = min(past.first_vital_year(), base_year - 1)
    if min(past.stocks) == base_year:
        first_flows = max(first_flows, base_year - int(thresholds["longest_backcast"]))
        past.backcast(first_flows)
    # The regions need a year of history even if their stocks begin in the base year.
    if base_year in past.regional:
        past.regional.add(base_year - 1)
    recent, tree = base_year - int(thresholds["recent_years"]), layers[0].tree
    history = _History(declared or Declared(), pools, recent, root or tree.root, reference, notes)
    close_era = partial(history.close_era, threads=threads)
    years = sorted(past.stocks)[:-1]
    yield from close_era(past, years, [year for year in years if year >= first_flows])
    # The projection uses no later year, so their doubts are dropped.
    doubts = [*notes.doubts, *sense.distant_shapes(notes, recent, tree.root, thresholds)]
    later = Era(layers, pools, past.stocks, origin, reference, notes, carried)
    years = list(range(base_year, max(later.stocks) + 1))
    yield from close_era(later, years, list(filter(later.has_vital_events, years[:-1])))
    notes.doubts = doubts


class _History:
    """Each era is passed over twice: to find its breaks, and then to close its years."""

    def __init__(
        self,
        declared: Declared,
        pools: list[str],
        recent: int,
        root: str,
        reference: Reference,
        notes: Notes,
    ) -> None:
        self._root, self._reference, self._thresholds = root, reference, reference.thresholds
        self._declared, self._pools, self._recent, self._notes = declared, pools, recent, notes
        self._balances: list[Balance] = []
        self._past = Recurrence()
        self._opened: dict[int, tuple[OpenYear, Notes]] = {}

    def close_era(
        self, era: Era, years: list[int], with_flows: list[int], threads: int
    ) -> Iterator[ObservedYear]:
        _refuse(
            fault
            for year in years
            for fault in verifying.missed_stocks(
                era.layers, year, era.stocks[year], self._thresholds
            )
        )
        first = min(with_flows or years, default=0)
        spanned = [year for year in years if year >= first and year + 1 in era.stocks]
        usual = self._find_breaks(era, spanned, with_flows)
        closings = (
            self._prepare_closing(era, year, usual.get(year))
            if year in with_flows
            else partial(_stock_alone, era, year)
            for year in years
        )
        for observed, notes in _run_in_parallel(closings, threads):
            self._notes.merge(notes)
            yield observed

    def _find_breaks(self, era: Era, years: list[int], with_flows: list[int]) -> dict[int, Floats]:
        tree, faults = era.layers[0].tree, list[Fault]()
        for year in years:
            opened, by_region = era.open_year(year, notes := Notes()), era.is_by_region(year)
            if opened.exposure.size * len(years) <= _MOST_CELLS_KEPT:
                self._opened[year] = opened, notes
            faults += sense.impossible_levels(opened, era.layers, by_region, self._reference)
            if year >= era.counted[0]:
                moved = self._transfers(era, opened, 0)
                self._balances.append(balance_of(opened, moved, era.layers, by_region))
        _refuse(faults)
        if not self._balances:
            return {}
        breaks = find_breaks(
            self._balances, self._breaks_between_counts(era), tree, self._root, self._thresholds
        )
        bases = list(
            changes_of_basis(self._balances, era.counted, self._declared, tree, self._thresholds)
        )
        # A stock shows a break a year after it happens, and a flow in the same year.
        # Where no event is counted, only a change of source tells a break from a wave.
        reported_years = {*with_flows, *(x.year for x in self._balances if x.new_source)} & {*years}
        self._notes.doubts += [doubt for doubt in breaks.doubts if doubt.year - 1 in reported_years]
        self._notes.doubts += [x for x in bases if x.year - (x.kind == "source") in years]
        return breaks.ordinary_residuals

    def _breaks_between_counts(self, era: Era) -> Declared:
        """Extend each declared break to all the interpolated years between its two counts."""
        breaks = [
            dict(row, year=year)
            for row in self._declared.breaks
            if row["topic"] == STOCK
            for year in era.stocks
            if _next_count(era, year) == _next_count(era, row["year"])
        ]
        return Declared(self._declared.changes, breaks)

    def _transfers(self, era: Era, opened: OpenYear, usual_gap: Floats | float) -> Floats:
        changes = [change for change in self._declared.changes if change["year"] == opened.year + 1]
        is_seen = era.is_by_region(opened.year) and {opened.year, opened.year + 1} <= {*era.counted}
        return transfers(
            opened, changes if is_seen else [], usual_gap, era.layers[0].tree, self._thresholds
        )

    def _prepare_closing(self, era: Era, year: int, usual: Floats | None) -> _Closing:
        """Do the part of a year that depends on earlier years, and return the rest as a task."""
        tree, notes = era.layers[0].tree, Notes()
        usual = np.full(len(tree.finest), np.nan) if usual is None else usual
        has_step = ~np.isnan(usual) | self._declared.has_new_borders(year + 1, tree)
        if (kept := self._opened.pop(year, None)) and not has_step.any():
            opened = kept[0]
            notes.merge(kept[1])
        else:
            opened = era.open_year(year, notes, has_step)
        usual_gap = self._past.mean()
        if has_step.any() and self._past.is_empty and year + 2 in era.stocks:
            # With no year before it, the next one shows what is ordinary.
            usual_gap = era.open_year(year + 1, Notes()).gap
        step = self._transfers(era, opened, usual_gap)
        step += revisions(opened, opened.gap - step, usual_gap, usual)
        step = np.minimum(step, opened.ledger.population_end)
        grain = era.grain(year)
        if grain.is_counted and grain.is_regional:
            residual = opened.net - step - opened.given_net
            self._past = self._past.with_year(residual, self._thresholds)
        return partial(self._close_and_check, era, opened, step, has_step, self._past, notes)

    def _close_and_check(
        self,
        era: Era,
        opened: OpenYear,
        step: Floats,
        has_step: Bools,
        past: Recurrence,
        notes: Notes,
    ) -> tuple[ObservedYear, Notes]:
        tree, year, by_region = era.layers[0].tree, opened.year, era.is_by_region(opened.year)
        ledger = era.close(opened, step, past, notes)
        _refuse(verifying.missed_flows(era.layers, year, ledger, self._thresholds))
        if opened.moves:
            pooled = list(fit_to_pools(era.layers, self._pools))
            _refuse(verifying.missed_moves(pooled, year, opened.moves, self._thresholds))
        ledger = with_more_departures(ledger, opened.unregistered)
        if has_step.any():
            where = tree.root if has_step.all() else listed(np.array(tree.finest)[has_step])
            notes.add(STOCK, "estimated", f"a step in {where} is kept out of migration", year + 1)
        notes.doubts += sense.doubtful_levels(opened, ledger, tree, by_region, self._reference)
        if year >= max(self._recent, era.counted[0]):
            residual, people = (
                totals(x, by_region) for x in (ledger.unexplained - step, ledger.exposure)
            )
            notes.doubts += sense.large_residuals(year, residual, people, tree, self._thresholds)
            notes.doubts += sense.implausible_cohorts(
                year, ledger, step, tree, by_region, self._thresholds
            )
        stock, is_regional = era.stocks[year], year in era.regional
        observed = ObservedYear(
            year,
            stock,
            is_regional,
            ledger,
            by_region,
            opened.moves,
            unregistered=opened.unregistered,
            step=step,
        )
        return observed, notes


def _stock_alone(era: Era, year: int) -> tuple[ObservedYear, Notes]:
    return ObservedYear(year, era.stocks[year], year in era.regional), Notes()


def _run_in_parallel(
    closings: Iterable[_Closing], threads: int
) -> Iterator[tuple[ObservedYear, Notes]]:
    """Run the closings in threads, few at a time, and yield their results in order."""
    with ThreadPoolExecutor(threads) as pool:
        started = deque[Future[tuple[ObservedYear, Notes]]]()
        for closing in closings:
            started.append(pool.submit(closing))
            if len(started) >= threads:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()


def _next_count(era: Era, year: int) -> int | None:
    return min((then for then in era.counted if then >= year), default=None)


def _refuse(faults: Iterable[Fault]) -> None:
    """Raise the first fault of each file, since most recur in each of its years."""
    first: dict[str, Fault] = {}
    for fault in faults:
        first.setdefault(fault.file, fault)
    if first:
        raise InputError(first.values())
