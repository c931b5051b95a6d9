"""One year and region of a file: its totals checked, and the finest complete grain taken.

A block has an axis for each of sex, origin, birth order and age. Position 0 of an axis is its
total, 1 its unknown part, and the rest its categories. NaN is a cell with no value.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.importing.labels import LAST_AGE

AXES = ("sex", "origin", "birth_order", "age")
_SEX, _ORIGIN, _ORDER, _AGE = range(4)
# Where a block cannot keep every axis, it keeps these first.
_PRIORITY = (_AGE, _SEX, _ORIGIN, _ORDER)
_GRAINS = [set(kept) for size in range(4, -1, -1) for kept in combinations(_PRIORITY, size)]
_GRAINS.sort(key=lambda kept: [axis not in kept for axis in _PRIORITY])
_TOLERANCE = 0.01
OPEN_ENDED = (-1, LAST_AGE)
Ages = tuple[int, int]


class DisagreementError(Exception):
    def __init__(self, axis: str, parts: float, total: float) -> None:
        super().__init__(
            f"the parts by {axis} add up to {parts:,.7g}, and their total is {total:,.7g}"
        )


@dataclass(frozen=True)
class Block:
    """`values` has length 1 on the axes that are not `kept`."""

    values: Floats
    kept: tuple[str, ...]
    ages: list[Ages]
    has_spread_unknowns: bool


def finest_block(cells: Floats, ages: Sequence[Ages], are_counts: bool, span: Ages) -> Block | None:
    """None if suppressed cells leave no grain complete. `span` is the ages that can have events."""
    has_unknowns = any(np.nansum(cells.take(1, axis)) > 0 for axis in range(4))
    if are_counts and cells.shape[_ORIGIN] > 2:
        cells = _with_foreigners(cells)
    for kept in _GRAINS:
        if any(cells.shape[axis] == 2 for axis in kept):
            continue
        values, groups = cells, [(0, LAST_AGE)]
        for axis in (_SEX, _ORIGIN, _ORDER):
            values = _along(values, axis, axis in kept, are_counts)
        if values.shape[_AGE] > 2:
            values, groups = _partitioned(values, ages, are_counts, span)
        values = _along(values, _AGE, _AGE in kept, are_counts)
        if not np.isnan(values).any():
            names = tuple(AXES[axis] for axis in sorted(kept))
            return Block(values, names, groups if _AGE in kept else [(0, LAST_AGE)], has_unknowns)
    return None


def _with_foreigners(cells: Floats) -> Floats:
    """Positions 2 and 3 are natives and foreigners. The latter are the rest, if not given."""
    cells = cells.copy()
    rest = np.maximum(cells[:, 0] - np.nan_to_num(cells[:, 1]) - cells[:, 2], 0)
    cells[:, 3] = np.where(np.isnan(cells[:, 3]), rest, cells[:, 3])
    return cells


def _along(cells: Floats, axis: int, is_kept: bool, are_counts: bool) -> Floats:
    """An axis as its categories alone, or as its total alone."""
    total, unknown, parts = np.split(cells, [1, 2], axis)
    if not are_counts or not parts.shape[axis]:
        return parts if is_kept else total
    known, unknown = np.nansum(parts, axis, keepdims=True), np.nan_to_num(unknown)
    # Cells without a value are zero only if the others make up the whole total.
    parts = np.where(np.isnan(parts) & (np.abs(known + unknown - total) < 0.5), 0, parts)
    summed = parts.sum(axis, keepdims=True) + unknown
    if not is_kept:
        return np.where(np.isnan(total), summed, total)
    check(summed, total, AXES[axis], parts.shape[axis])
    return parts * ratio(known + unknown, known, 1)


def check(summed: Floats, total: Floats, axis: str, count: int) -> None:
    """Offices round each part, so each may be half a person out."""
    is_off = np.abs(summed - total) > _TOLERANCE * total + count / 2
    if is_off.any():
        raise DisagreementError(axis, summed[is_off][0], total[is_off][0])


def _partitioned(
    cells: Floats, ages: Sequence[Ages], are_counts: bool, span: Ages
) -> tuple[Floats, list[Ages]]:
    """Of overlapping age groups, the finest set with values that covers each age once."""
    by_group = cells[..., 2:].reshape(-1, len(ages))
    has_any, has_all = (test(~np.isnan(by_group), axis=0) for test in (np.any, np.all))
    ages = list(ages)
    if OPEN_ENDED in ages:
        last = max(
            (a[1] for a, has in zip(ages, has_any, strict=True) if has and a[1] < LAST_AGE),
            default=-1,
        )
        ages[ages.index(OPEN_ENDED)] = (last + 1, LAST_AGE)
    chosen = _cover(ages, has_all) or _cover(ages, np.ones(len(ages), bool))
    if not chosen:
        return np.concatenate([cells[..., :2], np.full_like(cells[..., :1], np.nan)], -1), [span]
    groups, parts = [ages[i] for i in chosen], cells[..., [i + 2 for i in chosen]]
    # Ages that the file leaves out at either end hold what the others lack of the total.
    ends = [(span[0], groups[0][0] - 1), (groups[-1][1] + 1, span[1])]
    if are_counts and (ends := [end for end in ends if end[0] <= end[1]]):
        rest = cells[..., :1] - np.nan_to_num(cells[..., 1:2]) - parts.sum(-1, keepdims=True)
        is_minor = rest <= _TOLERANCE * cells[..., :1] + len(groups) / 2
        # Too much to guess the ages of, unless one open group is all that is missing.
        is_placed = is_minor | (len(ends) == 1 and ends[0][1] == LAST_AGE and ends[0][0] >= 65)
        rest = np.where(is_placed, np.maximum(rest, 0), np.nan) / len(ends)
        is_untotalled = np.isnan(cells[..., :1]) & (span[0] > 0 or ends[0][0] > 99)
        parts = np.concatenate([parts, *[np.where(is_untotalled, 0, rest)] * len(ends)], -1)
        groups += ends
    return np.concatenate([cells[..., :2], parts], -1), groups


def _cover(ages: list[Ages], is_usable: np.ndarray) -> list[int]:
    """The most groups that run from the youngest age listed to the oldest, with no gap."""
    best: dict[int, list[int]] = {min(first for first, _ in ages): []}
    for index in sorted(np.flatnonzero(is_usable), key=lambda index: ages[index]):
        first, last = ages[index]
        if first in best and len(best[first]) >= len(best.get(last + 1, [])):
            best[last + 1] = [*best[first], int(index)]
    return best.get(max(last for _, last in ages) + 1, [])
