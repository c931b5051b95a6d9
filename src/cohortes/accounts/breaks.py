"""Steps that happen once, found by comparing each region's year with those around it."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortes.accounts.balances import Balance, chance_variance
from cohortes.accounts.steps import Declared
from cohortes.demography.cube import Bools, Floats, ratio
from cohortes.demography.thresholds import threshold
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import Doubt
from cohortes.inputs.observations import STOCK

_YEARS_AROUND = threshold("break_years_around")
_FEWEST_YEARS = threshold("break_fewest_years")
_ALONE = threshold("break_deviations")
_SUPPORTED = threshold("break_supported_deviations")
_LEAST_RECORDED = threshold("break_least_recorded")
_LEAST_UNRECORDED = threshold("break_least_unrecorded")
_LEAST_UNCOMPARED = threshold("break_least_uncompared")
_LEAST_SPREAD = threshold("break_least_spread")
_WAVE = threshold("break_wave_share")
_MATCH = threshold("break_match_share")
_FEW_CANDIDATES = threshold("break_match_candidates")
_WIDESPREAD = threshold("break_widespread_share")
_SEVERAL = threshold("break_widespread_regions")
_KEPT_OUT = "It is kept out of migration; to confirm it, declare it in"


@dataclass(frozen=True)
class _Series:
    """Arrays by year and region, with the root last."""

    balances: Sequence[Balance]

    def of(self, name: str) -> Floats:
        return np.array([getattr(balance, name) for balance in self.balances], float)

    @cached_property
    def people(self) -> Floats:
        return np.where(self.of("start") > 0.5, self.of("start"), np.nan)

    @cached_property
    def is_recorded(self) -> Bools:
        return self.of("is_recorded") > 0

    def departures(self, name: str, is_left_out: Bools) -> Floats:
        """How far each year is from those around it, in people; their spread; and their number.

        A year whose flows are counted is compared with such years only.
        """
        years, values = self.of("year"), self.of(name)
        rates, size = (
            np.where(is_left_out, np.nan, values / self.people),
            np.nan_to_num(self.people),
        )
        found = np.zeros((3, *values.shape))
        for row, year in enumerate(years):
            is_near = (np.abs(years - year) <= _YEARS_AROUND) & (years != year)
            is_alike = self.is_recorded | ~self.is_recorded[row]
            others = np.where(is_near[:, None] & is_alike, rates, np.nan)
            median = np.nan_to_num(_median(others))
            spread = 1.48 * np.nan_to_num(_median(np.abs(others - median)))
            step = values[row] - median * size[row]
            found[:, row] = step, spread * size[row], (~np.isnan(others)).sum(axis=0)
        return found


def _median(values: Floats) -> Floats:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        return np.asarray(np.nanmedian(values, axis=0))


class Breaks:
    """`usual` has, for each year, an ordinary gap in each region with a break, and else NaN."""

    def __init__(
        self, balances: Sequence[Balance], declared: Declared, tree: RegionTree, root: str
    ) -> None:
        self._series, self._tree, self._root = _Series(balances), tree, root
        self._codes = [*tree.finest, tree.root]
        stated = np.array([declared.broken([STOCK], each.year + 1, tree) for each in balances])
        self._is_declared = np.column_stack([stated, stated.all(axis=1)])
        start, end = self._series.of("start"), self._series.of("end")
        self._ceases, self._appears = (start > 0.5) & (end < 0.5), (start < 0.5) & (end > 0.5)
        is_moved = np.array([[*declared.changed(each.year + 1, tree), False] for each in balances])
        self._measure(self._is_declared | is_moved | self._ceases | self._appears)
        self._clear *= ~is_moved
        self.usual: dict[int, Floats] = {}
        self.doubts: list[Doubt] = []
        sources = [balance.new_source for balance in balances]
        # Where each year has its own file, a new file is no sign of anything.
        self._heeds_sources = 3 * sum(map(bool, sources)) <= len(sources)
        broken = np.array([self._judge(*each) for each in enumerate(balances)])
        # One break must not set what is ordinary for another.
        self._measure(broken | is_moved)
        for position, (balance, is_broken) in enumerate(zip(balances, broken, strict=True)):
            usual = balance.gap - self._step[position]
            if np.isnan(balance.gap[0]):
                usual[:-1], is_broken[:-1] = usual[-1] / len(tree.finest), is_broken[-1]
            self.usual[balance.year] = np.where(is_broken, usual, np.nan)[:-1]

    def _measure(self, is_known: Bools) -> None:
        series = self._series
        size, gap = np.nan_to_num(series.people), series.of("gap")
        with_flows, without = (series.departures(name, is_known) for name in ("gap", "net"))
        # Where flows are only estimated, the step must also show without them.
        is_smaller = ~series.is_recorded & (np.abs(without[0]) < np.abs(with_flows[0]))
        step, spread, years = np.where(is_smaller, without, with_flows)
        self._step = np.where(self._ceases | self._appears, gap, step)
        clear = np.abs(self._step) * (series.is_recorded | (with_flows[0] * without[0] > 0))
        # With one other year, either could be the odd one. It is the one that changes more.
        clear = np.where(years < _FEWEST_YEARS, np.minimum(clear, np.abs(gap)), clear)
        spread = np.maximum(spread, _LEAST_SPREAD * size)
        self._error = np.sqrt(spread**2 + chance_variance(size))
        beside = np.pad(np.nan_to_num(self._step), ((1, 1), (0, 0)))
        sides = np.maximum(beside[:-2] * np.sign(self._step), beside[2:] * np.sign(self._step))
        is_once = (sides < _WAVE * np.abs(self._step)) | (years < _FEWEST_YEARS)
        self._clear = np.nan_to_num(clear * is_once)
        least = np.where(years < _FEWEST_YEARS, _LEAST_UNCOMPARED, _LEAST_UNRECORDED)
        least = np.where(years == 0, 3 * least, least)
        least = np.where(series.is_recorded, least * _LEAST_RECORDED / _LEAST_UNRECORDED, least)
        self._least = least * size

    def _judge(self, row: int, balance: Balance) -> Bools:
        clear, error = self._clear[row], self._error[row]
        limit = np.maximum(_ALONE * error, self._least[row]) + self._wave(row)
        has_support = clear > _SUPPORTED * error
        is_alone = (clear > limit) | self._ceases[row] | self._appears[row]
        source = balance.new_source if self._heeds_sources else None
        least = np.maximum(_LEAST_RECORDED * balance.start, self._least[row] / 4)
        odd, own = (
            (size > np.maximum(least, _SUPPORTED * error))[:-1].sum()
            for size in (clear, self._beyond_a_swing(row, balance))
        )
        is_widespread = own >= max(_WIDESPREAD * (balance.start[:-1] > 0.5).sum(), _SEVERAL)
        is_open = ~self._is_declared[row]
        matches = dict(self._matches(row, is_alone & is_open, has_support | is_alone))
        # Flows that are counted for wider regions only may have been shared out wrongly.
        is_shared_out = bool(balance.gross) and not balance.is_recorded[:-1].all()
        is_general = is_alone[-1] or (is_widespread and not is_shared_out) or (source and odd)
        if is_open[-1] and is_general:
            self._doubt_all(row, balance, source)
        is_broken = is_alone | ~is_open | bool(is_general)
        is_broken[list(matches.values())] = True
        is_told = is_open[-1] and is_general
        for region in np.flatnonzero((is_alone & is_open)[:-1]).tolist():
            changes = self._ceases[row, region] or self._appears[row, region]
            if changes or (not is_told and region not in matches.values()):
                self._doubt(row, balance, region, matches.get(region), limit[region])
        return np.asarray(is_broken)

    def _beyond_a_swing(self, row: int, balance: Balance) -> Floats:
        """What all regions share in the last year may be the start of a new level of migration."""
        if row < len(self._step) - 1:
            return np.asarray(self._clear[row])
        shared = ratio(self._step[row, -1], balance.start[-1]) * balance.start
        own = np.abs(self._step[row] - shared * ~balance.is_recorded)
        return np.asarray(np.minimum(self._clear[row], np.nan_to_num(own)))

    def _wave(self, row: int) -> Floats:
        """A wave that only a wider region's flows record may have come to any one region."""
        balances = self._series.balances
        near = [x for x in balances if abs(x.year - balances[row].year) <= _YEARS_AROUND]
        wave = sum(
            abs(count - np.median([x.gross[topic] for x in near if topic in x.gross]))
            for topic, count in balances[row].gross.items()
        )
        is_open = ~balances[row].is_recorded
        is_open[-1] = False
        return np.asarray(wave * is_open, float)

    def _matches(self, row: int, is_odd: Bools, may_match: Bools) -> Iterator[tuple[int, int]]:
        """For each step, the region that gains what it loses, or loses what it gains."""
        step, error = self._step[row, :-1], self._error[row, :-1]
        changes = (self._ceases | self._appears)[row, :-1]
        is_free = may_match[:-1].copy()
        parents = np.array([self._tree.parents[code] or "" for code in self._tree.finest])
        for region in sorted(np.flatnonzero(is_odd[:-1]), key=lambda each: not changes[each]):
            room = _MATCH * abs(step[region]) + np.minimum(error, _MATCH * abs(step[region]))
            room = room + 2 * error * changes[region]
            is_opposite = may_match[:-1] & (step * step[region] < 0)
            if is_opposite.sum() > _FEW_CANDIDATES:
                is_opposite &= parents == parents[region]
            is_opposite &= is_free & (changes[region] or is_opposite.sum() <= _FEW_CANDIDATES)
            miss = np.where(is_opposite, ratio(np.abs(step + step[region]), room, np.inf), np.inf)
            if is_free[region] and miss.min() < 1:
                is_free[[region, miss.argmin()]] = False
                yield int(region), int(miss.argmin())

    def _doubt(
        self, row: int, balance: Balance, region: int, other: int | None, limit: float
    ) -> None:
        step, file = self._step[row, region], "region_changes.csv"
        size = f"{abs(step):,.0f} people"
        if self._ceases[row, region]:
            kind, text = (
                "ceases",
                f"it falls to zero from {balance.start[region]:,.0f}, and stays so",
            )
        elif self._appears[row, region]:
            kind, text = "appears", f"it appears, with {size}"
        else:
            kind = "step" if other is None else "transfer"
            text = f"it {'gains' if step > 0 else 'loses'} {size} more than in an ordinary year"
            file = "breaks.csv" if other is None else file
        if other is not None:
            verb = "loses" if step > 0 else "gains"
            text += f", while {self._tree.label(self._codes[other])} {verb} about as many"
        text = f"a suspected break: {text}. {_KEPT_OUT} {file}"
        excess = max(abs(step) / limit, 1)
        effect = abs(step) / max(balance.start[region], abs(step), 1)
        code, year = self._codes[region], balance.year + 1
        self.doubts.append(Doubt("break", kind, code, year, step, excess, text, effect))

    def _doubt_all(self, row: int, balance: Balance, source: tuple[str, str] | None) -> None:
        """A root inside the tree is told only of its own regions, and only if they have a step."""
        members, is_whole = self._tree.members[self._root], self._root == self._tree.root
        steps, people = self._step[row], balance.start
        deviations = np.nan_to_num(self._clear[row] / self._error[row])
        furthest = members[deviations[members].argmax()]
        if not is_whole and deviations[furthest] <= _SUPPORTED:
            return
        step, size = (x[-1] if is_whole else x[members].sum() for x in (steps, people))
        shares = {"all": float(ratio(step, size))}
        if len(members) > 1:
            own = np.nan_to_num(ratio(steps[furthest], people[furthest]))
            shares[self._tree.label(self._codes[furthest])] = float(own)
        told = [f"{share:+.1%} in {place}" for place, share in shares.items() if round(share, 3)]
        text = "a suspected break in the population"
        text += f", of {' and '.join(told)}" if told else ""
        text += f", where {source[1]} follows {source[0]}" if source else ""
        text = f"{text}. {_KEPT_OUT} breaks.csv"
        effect = float(ratio(max(np.nansum(np.abs(steps[members])), abs(step)), size))
        year, excess = balance.year + 1, effect / _LEAST_RECORDED
        self.doubts.append(
            Doubt("break", f"all {year}", self._root, year, step, excess, text, effect)
        )
