"""Finding, from the figures alone, which labels are sums of others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.demography.cube import Floats, Ints
from cohortes.importing.formats.cells import Cells

_MOST_COLUMNS = 24
# A sum counts as meant when chance would give one as good in fewer than this share of files.
_BY_CHANCE = 0.002
# How often a sum that holds by chance in one year holds in another.
_HOLDS_AGAIN = 0.2
_MOST_SUBTOTALS = 300
Groups = dict[int, list[int]]


def keys_of(columns: Iterable[pd.Series], size: int) -> Ints:
    """A number for each distinct combination of categorical labels, in order of appearance."""
    keys = np.zeros(size, np.int64)
    for labels in columns:
        keys = pd.factorize(keys * len(labels.cat.categories) + labels.cat.codes.to_numpy())[0]
    return keys


def sizes_of(
    cells: Cells, members: Ints, count: int, by: Iterable[str], years: Ints | None = None
) -> Floats:
    """For each of `count` members, its values in the fullest cells of each year, oldest first."""
    keys, values = keys_of((cells.labels[c] for c in by), len(members)), cells.values
    is_given = ~np.isnan(values)
    found = pd.DataFrame(
        {
            "given": np.bincount(keys, is_given),
            "sum": np.bincount(keys, np.nan_to_num(np.abs(values))),
            "year": 0,
        }
    )
    if years is not None:
        found["year"] = np.bincount(keys, years) / np.bincount(keys)
    each_year = max(_MOST_COLUMNS // found["year"].nunique(), 1)
    best = found.sort_values(["given", "sum"], ascending=False).groupby("year").head(each_year)
    chosen = best.sort_values("year", kind="stable").index[-2 * _MOST_COLUMNS :]
    columns = chosen.get_indexer(keys)
    sizes, is_chosen = np.full((count, len(chosen)), np.nan), (columns >= 0) & is_given
    sizes[members[is_chosen], columns[is_chosen]] = values[is_chosen]
    return sizes


def label_sizes(cells: Cells, column: str) -> Floats:
    labels = cells.labels[column]
    others = [name for name in cells.labels if name != column]
    return sizes_of(cells, labels.cat.codes.to_numpy(), len(labels.cat.categories), others)


@dataclass(frozen=True)
class Sums:
    """`sizes` has a row for each label. Those `apart` are known to be no sum."""

    sizes: Floats
    apart: frozenset[int] = frozenset()

    def total(self, members: Sequence[int]) -> Floats:
        return np.nansum(self.sizes[list(members)], axis=0)

    def _slack(self, whole: Floats, parts: int) -> Floats:
        """Offices round each part."""
        return np.minimum(min(_step(whole), 100) * (1 + np.sqrt(parts)) / 2, whole / 500) + 1e-6

    def adds_up(self, whole: int, parts: Sequence[int]) -> bool:
        return self._agree(self.sizes[whole], self.total(parts), len(parts))

    def _agree(self, whole: Floats, summed: Floats, parts: int) -> bool:
        has = whole > 0
        gaps = np.abs(whole[has] - summed[has])
        return bool(has.any() and (gaps <= self._slack(whole[has], parts)).all())

    def fits(self, whole: int, parts: Sequence[int]) -> bool:
        """Whether the parts are no more than the whole."""
        return not (self.total(parts) > 1.005 * self.sizes[whole] + len(parts)).any()

    def _witnesses(self, whole: Floats, parts: Sequence[int]) -> int:
        """Columns in which the parts have the same shares bear witness once."""
        shares = np.nan_to_num(self.sizes[list(parts)][:, whole > 0] / whole[whole > 0])
        return np.unique(shares.round(6), axis=1).shape[1]

    def _chance(self, whole: Floats, parts: Sequence[int]) -> float:
        largest = np.asarray(np.nanmax(whole))
        width = max(_step(self.sizes[list(parts)]), float(self._slack(largest, len(parts))))
        once = min(width * len(parts) / float(largest), 1)
        return once * _HOLDS_AGAIN ** (self._witnesses(whole, parts) - 1)

    def subtotals(self, labels: list[int]) -> tuple[Groups, Groups]:
        """The labels that are sums of others, and those that may be so by chance."""
        before, after = self._beside(labels), self._beside(labels[::-1])
        found = max(before, after, key=lambda groups: sum(map(len, groups.values())))
        several = {whole: parts for whole, parts in found.items() if parts[1:]}
        sure = {
            whole: parts
            for whole, parts in several.items()
            if self._chance(self.sizes[whole], parts) * len(labels) < _BY_CHANCE
        }
        is_covered = set(labels) <= {*found, *(part for own in found.values() for part in own)}
        weight = sum(len(p) - 2 + self._witnesses(self.sizes[w], p) for w, p in several.items())
        if is_covered and (sure or weight > 1):
            sure = found
        elif len(sure) > 1:
            sure |= {w: p for w, p in found.items() if not p[1:] and np.nanmax(self.sizes[w]) > 999}
        sure |= self._elsewhere(_tops(labels, sure), set(sure))
        if root := self._root(_tops(labels, sure), bool(sure)):
            sure |= root
        is_likely = is_covered or (found is before and len(labels) <= 12)
        return sure, {} if sure or not is_likely else several

    def _beside(self, labels: list[int]) -> Groups:
        """Sums that stand right before their parts."""
        groups: Groups = {}
        following: list[int] = []
        for label in reversed(labels):
            whole, summed = self.sizes[label], 0.0
            for count, part in enumerate(reversed(following), 1):
                summed = summed + np.nan_to_num(self.sizes[part])
                if label in self.apart or not (whole > 0).any() or (summed > 1.01 * whole).any():
                    break
                if self._agree(whole, np.asarray(summed), count):
                    groups[label] = following[: -count - 1 : -1]
                    del following[-count:]
                    break
            following.append(label)
        return groups

    def _elsewhere(self, tops: list[int], held: set[int]) -> Groups:
        """Sums that stand anywhere, of parts that stand together."""
        groups: Groups = {}
        column = int(np.nan_to_num(self.sizes).sum(axis=0).argmax())
        values = np.nan_to_num(self.sizes[:, column])
        for label in sorted(tops, key=lambda label: values[label])[-_MOST_SUBTOTALS:]:
            if label in held or label in self.apart or values[label] <= 0:
                continue
            others = [other for other in _tops(tops, groups) if other != label]
            running = np.concatenate([[0], np.cumsum(values[others])])
            slack = self._slack(values[label], 16)
            ends = np.searchsorted(running, running + values[label] + slack, "right") - 1
            for start in np.flatnonzero(running[ends] >= running + values[label] - slack):
                parts = others[start : ends[start]]
                if (
                    parts[1:]
                    and self.adds_up(label, parts)
                    and self._chance(self.sizes[label], parts) * len(tops) ** 2 < _BY_CHANCE
                ):
                    groups[label] = parts
                    break
        return groups

    def _root(self, tops: list[int], has_subtotals: bool) -> Groups:
        largest = max(tops, key=lambda label: np.nansum(self.sizes[label]))
        parts = [label for label in tops if label != largest]
        if not parts[1:] or largest in self.apart or not self.adds_up(largest, parts):
            return {}
        whole = self.sizes[largest]
        is_sure = has_subtotals or self._witnesses(whole, parts) > 1 or parts[3:]
        return {largest: parts} if is_sure or self._chance(whole, parts) < _BY_CHANCE else {}

    def second_list(self, tops: list[int]) -> list[int]:
        """Where two lists in turn each hold everyone, the shorter."""
        running = np.nancumsum(self.sizes[tops], axis=0)
        for count in np.flatnonzero(np.abs(2 * running - running[-1]).max(axis=1) <= len(tops)) + 1:
            short, long = sorted((tops[:count], tops[count:]), key=len)
            whole = self.total(short)
            if (
                1 < len(short) < len(long) / 1.5
                and self._agree(whole, self.total(long), len(tops))
                and self._chance(whole, long) < _BY_CHANCE
            ):
                return short
        return []

    def outermost(self) -> list[int]:
        """The labels that add up to everyone, each person once."""
        labels = list(range(len(self.sizes)))
        return _tops(labels, self.subtotals(labels)[0])


def _tops(labels: list[int], groups: Groups) -> list[int]:
    held = {part for parts in groups.values() for part in parts}
    return [label for label in labels if label not in held]


def _step(values: Floats) -> float:
    """The power of ten to which all are rounded."""
    given = np.nan_to_num(np.atleast_1d(values))
    steps = (10.0**power for power in range(6, -4, -1))
    return next((s for s in steps if np.allclose(given / s, np.round(given / s), 0, 1e-6)), 1e-3)
