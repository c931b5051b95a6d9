"""One year and region of a file: its totals checked, and the finest complete grain taken.

A block has an axis for each of sex, origin, birth order and age. Position 0 of an axis is its
total, 1 its unknown part, and the rest its categories. NaN is a cell with no value.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import combinations, compress, pairwise

import numpy as np

from cohortes.demography.cube import Bools, Floats, ratio
from cohortes.importing.labels import LAST_AGE
from cohortes.importing.options import AXES

_SEX, _ORIGIN, _ORDER, _AGE = range(4)
# Where a block cannot keep every axis, it keeps these first.
_PRIORITY = (_AGE, _SEX, _ORIGIN, _ORDER)
_GRAINS = [set(kept) for size in range(4, -1, -1) for kept in combinations(_PRIORITY, size)]
_GRAINS.sort(key=lambda kept: [axis not in kept for axis in _PRIORITY])
TOLERANCE = 0.01
OPEN_ENDED = (-1, LAST_AGE)
Ages = tuple[int, int]
SPREAD = "people of unknown or other age, sex or origin are spread pro rata"
DERIVED = "cells with no value take what the others leave of their total"
SHORT = "where parts fall short of their total, only the total is kept"


class DisagreementError(Exception):
    def __init__(self, axis: str, parts: float, total: float) -> None:
        self.axis = axis
        super().__init__(
            f"the parts by {axis} add up to {parts:,.7g}, and their total is {total:,.7g}"
        )


@dataclass(frozen=True)
class Block:
    """`values` has length 1 on the axes that are not `kept`."""

    values: Floats
    kept: tuple[str, ...]
    ages: list[Ages]
    remarks: frozenset[str] = frozenset()

    def at_event(self, are_rates: bool) -> "Block":
        """From ages reached in the year. Half the events of each befall people a year younger."""
        if len(self.ages) < 2:
            return self
        order = np.argsort([first for first, _ in self.ages])
        ages = [self.ages[index] for index in order]
        widths = np.array([last - first + 1 for first, last in ages], float)
        scale = np.minimum(widths, 5) if are_rates else 1
        events = self.values[..., order] * scale
        # Those who reach 0 have half a year, and an open group starts as the one before it ends.
        yearly = events / (widths - np.where([first == 0 for first, _ in ages], 0.5, 0))
        if ages[-1][1] == LAST_AGE:
            yearly[..., -1] = np.minimum(yearly[..., -2], events[..., -1])
        moved = yearly[..., 1:] / 2
        events[..., 1:] -= moved
        events[..., :-1] += moved
        return replace(self, values=events / scale, ages=ages)


@dataclass
class Blocks:
    """`ages` are the file's groups, and `span` the ages that can have events."""

    ages: Sequence[Ages]
    span: Ages
    are_counts: bool
    are_signed: bool = False
    takes_blanks: bool = False
    has_no_rows_for_nobody: bool = False
    _remarks: set[str] = field(default_factory=set)

    def finest(self, cells: Floats, is_small: Bools | None = None) -> Block | None:
        """None if no grain is complete. `is_small` marks blanks that are known to be few."""
        is_short = False
        if self.are_counts and cells.shape[_ORIGIN] == 4:
            cells = self._with_foreigners(cells)
        are_small = is_small is not None and bool(is_small[np.isnan(cells)].all())
        for kept in _GRAINS:
            if any(cells.shape[axis] == 2 for axis in kept):
                continue
            self._remarks = set()
            values, groups = cells, [(0, LAST_AGE)]
            for axis in (_SEX, _ORIGIN, _ORDER):
                values = self._along(values, axis, axis in kept, are_small)
            if values.shape[_AGE] > 2:
                values, groups = self._partition_ages(values)
            values = self._along(values, _AGE, _AGE in kept, are_small)
            is_short |= SHORT in self._remarks
            if not (np.all if self.takes_blanks else np.any)(np.isnan(values)):
                names = tuple(AXES[axis] for axis in sorted(kept))
                remarks = frozenset(self._remarks - {SHORT} | ({SHORT} if is_short else set()))
                return Block(values, names, groups if _AGE in kept else [(0, LAST_AGE)], remarks)
        return None

    def _with_foreigners(self, cells: Floats) -> Floats:
        """Positions 2 and 3 are natives and foreigners. The latter are the rest, if not given."""
        cells = cells.copy()
        rest = cells[:, 0] - np.nan_to_num(cells[:, 1]) - cells[:, 2]
        cells[:, 3] = np.where(np.isnan(cells[:, 3]), self._possible(rest), cells[:, 3])
        return cells

    def _possible(self, values: Floats) -> Floats:
        return values if self.are_signed else np.maximum(values, 0)

    def _along(self, cells: Floats, axis: int, is_kept: bool, are_small: bool) -> Floats:
        """An axis as its categories alone, or as its total alone."""
        total, unknown, parts = np.split(cells, [1, 2], axis)
        count = parts.shape[axis]
        if not count:
            return np.where(np.isnan(total), unknown, total)
        if not self.are_counts:
            return parts if is_kept else total
        unknown, is_blank = np.nan_to_num(unknown), np.isnan(parts)
        if not is_kept:
            return np.where(np.isnan(total), parts.sum(axis, keepdims=True) + unknown, total)
        if is_blank.any():
            blanks = is_blank.sum(axis, keepdims=True)
            rest = total - np.nansum(parts, axis, keepdims=True) - unknown
            is_known = (blanks == 1) & (count > 1) | (rest < np.maximum(TOLERANCE * total, 0.5))
            share = np.where(is_known | are_small, self._possible(rest), np.nan) / blanks.clip(1)
            parts = np.where(is_blank, share, parts)
            self._remarks |= {DERIVED} if (is_blank & (parts > 0)).any() else set()
        known = parts.sum(axis, keepdims=True)
        # Offices round each part, so each may be half a person out.
        gap, slack = known + unknown - total, TOLERANCE * np.abs(total) + count / 2
        if not self.are_signed and (is_over := gap > slack).any():
            raise DisagreementError(AXES[axis], (gap + total)[is_over][0], total[is_over][0])
        if (is_off := np.abs(gap) > slack).any():
            self._remarks.add(SHORT)
            parts = np.where(is_off, np.nan, parts)
        if not unknown.any():
            return parts
        self._remarks.add(SPREAD)
        return parts + unknown * np.where(known != 0, ratio(parts, known, 0), 1 / count)

    def _partition_ages(self, cells: Floats) -> tuple[Floats, list[Ages]]:
        """Of overlapping age groups, the finest set with values that covers each age once."""
        ages, span = list(self.ages), self.span
        by_group = cells[..., 2:].reshape(-1, len(ages))
        has_any, has_all = (test(~np.isnan(by_group), axis=0) for test in (np.any, np.all))
        if OPEN_ENDED in ages:
            closed = (a[1] for a, has in zip(ages, has_any, strict=True) if has and a[1] < LAST_AGE)
            ages[ages.index(OPEN_ENDED)] = (max(closed, default=-1) + 1, LAST_AGE)
        covers = (_cover(tuple(ages), x.tobytes()) for x in (has_all, has_any, has_all | True))
        chosen = next(filter(None, covers), []) or _apart(ages, has_any)
        if not chosen:
            blank = np.full_like(cells[..., :1], np.nan)
            return np.concatenate([cells[..., :2], blank], -1), [span]
        groups, parts = [ages[i] for i in chosen], cells[..., [i + 2 for i in chosen]]
        edges = [(0, span[0] - 1), *groups, (span[1] + 1, 0)]
        gaps = [(a[1] + 1, b[0] - 1) for a, b in pairwise(edges) if a[1] + 1 < b[0]]
        # Ages that the file leaves out hold what the others lack of the total.
        if self.are_counts and gaps:
            total = cells[..., :1]
            rest = total - np.nan_to_num(cells[..., 1:2]) - np.nansum(parts, -1, keepdims=True)
            is_minor = rest <= TOLERANCE * total + len(groups) / 2
            has_blanks = np.isnan(parts).any(-1, keepdims=True)
            # Too much to guess the ages of, unless one run of them is all that is missing.
            is_placed = is_minor | (len(gaps) == 1)
            rest = np.where(is_placed, np.maximum(rest, 0), np.nan) / len(gaps)
            are_rare = all(self._is_rare(gap, len(groups)) for gap in gaps)
            is_nobody = np.isnan(total) & are_rare & self.has_no_rows_for_nobody
            rest = np.where(is_nobody | (has_blanks & is_minor), 0, rest)
            parts = np.concatenate([parts, *[rest] * len(gaps)], -1)
            groups += gaps
        return np.concatenate([cells[..., :2], parts], -1), groups

    def _is_rare(self, gap: Ages, listed: int) -> bool:
        """Whether ages may have no row because nobody is of them."""
        if self.span[0] and (gap[1] < 20 or gap[0] >= 45):
            return True
        return gap[0] > 99 or (listed >= 40 and (gap[1] - gap[0] < 15 or gap[0] > 94))


@lru_cache(maxsize=100)
def _cover(ages: tuple[Ages, ...], is_usable: bytes) -> list[int]:
    """The most groups that run from the youngest age listed to the oldest, with no gap."""
    best: dict[int, list[int]] = {min(first for first, _ in ages): []}
    for index in sorted(compress(range(len(ages)), is_usable), key=ages.__getitem__):
        first, last = ages[index]
        if first in best and len(best[first]) >= len(best.get(last + 1, [])):
            best[last + 1] = [*best[first], index]
    return best.get(max(last for _, last in ages) + 1, [])


def _apart(ages: list[Ages], is_usable: Bools) -> list[int]:
    """The most groups that do not overlap, with gaps between them if need be."""
    chosen: list[int] = []
    for index in sorted(np.flatnonzero(is_usable).tolist(), key=lambda i: ages[i][::-1]):
        if not chosen or ages[index][0] > ages[chosen[-1]][1]:
            chosen.append(index)
    return chosen
