"""Which labels the figures alone suggest are sums of others."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.demography.cube import Floats, Ints
from cohortes.importing.formats.cells import each, keys_of
from cohortes.importing.options import DIMENSIONS, SUMMED
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.reading.dates import periods_of

_MOST_COLUMNS = 24
# A sum counts as meant when chance would give one as good in fewer than this share of files.
_BY_CHANCE = 0.002
# How often a sum that holds by chance in one year holds in another.
_HOLDS_AGAIN = 0.2
_MOST_SUBTOTALS = 300
Groups = dict[int, list[int]]


def _sizes(
    proposal: Proposal, members: Ints, apart: Collection[str], years: Ints | None = None
) -> Floats:
    """For each member, its values in the fullest cells of each year, oldest first."""
    cells, role = proposal.cells, proposal.mapping.role
    by = [
        x for x in map(str, cells.labels) if x not in apart and role(x) in ("", SUMMED, *DIMENSIONS)
    ]
    keys, values = keys_of((cells.labels[x] for x in by), len(members)), cells.values
    is_given = ~np.isnan(values)
    given, summed = np.bincount(keys, is_given), np.bincount(keys, np.nan_to_num(np.abs(values)))
    year = 0 if years is None else np.bincount(keys, years) / np.bincount(keys)
    found = pd.DataFrame({"given": given, "sum": summed, "year": year})
    each_year = max(_MOST_COLUMNS // found["year"].nunique(), 1)
    best = found.sort_values(["given", "sum"], ascending=False).groupby("year").head(each_year)
    chosen = best.sort_values("year", kind="stable").index[-2 * _MOST_COLUMNS :]
    columns = chosen.get_indexer(found.index)[keys]
    sizes, is_chosen = np.full((members.max() + 1, len(chosen)), np.nan), (columns >= 0) & is_given
    sizes[members[is_chosen], columns[is_chosen]] = values[is_chosen]
    return sizes


def label_sizes(proposal: Proposal, column: str) -> Floats:
    return _sizes(proposal, proposal.cells.labels[column].cat.codes.to_numpy(int), [column])


def place_sizes(proposal: Proposal, columns: list[str], members: Ints) -> Floats:
    labels, periods = periods_of(proposal.cells, proposal.mapping)
    years = each(labels, lambda label: periods[label].year if label in periods else 0)
    return _sizes(proposal, members, columns, years)


@dataclass(frozen=True)
class Sums:
    """`sizes` has a row for each label."""

    sizes: Floats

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

    def _chance(self, whole: int, parts: Sequence[int]) -> float:
        """Of as good a sum. Columns in which the parts have the same shares bear witness once."""
        totals, sizes = self.sizes[whole], self.sizes[list(parts)]
        shares = np.nan_to_num(sizes[:, totals > 0] / totals[totals > 0])
        witnesses, largest = np.unique(shares.round(6), axis=1).shape[1], np.nanmax(totals)
        width = max(_step(sizes), float(self._slack(np.asarray(largest), len(parts))))
        return float(min(width * len(parts) / largest, 1) * _HOLDS_AGAIN ** (witnesses - 1))

    def subtotals(self, labels: list[int]) -> Groups:
        """The labels that seem to be sums of others. In a long list, those beyond chance."""
        before, after = self._beside(labels), self._beside(labels[::-1])
        found = max(before, after, key=lambda groups: sum(map(len, groups.values())))
        several = {whole: parts for whole, parts in found.items() if parts[1:]}
        groups = {
            x: parts
            for x, parts in several.items()
            if self._chance(x, parts) * len(labels) < _BY_CHANCE
        }
        is_covered = set(labels) <= {*found, *(part for parts in found.values() for part in parts)}
        if several and (is_covered or len(groups) > 1 or (found is before and len(labels) <= 12)):
            groups = found
        groups |= self._elsewhere(_tops(labels, groups), set(groups))
        tops = _tops(labels, groups)
        largest = max(tops, key=lambda label: np.nansum(self.sizes[label]))
        parts = [label for label in tops if label != largest]
        return groups | ({largest: parts} if parts[1:] and self.adds_up(largest, parts) else {})

    def _beside(self, labels: list[int]) -> Groups:
        """Sums that stand right before their parts."""
        groups: Groups = {}
        following: list[int] = []
        for label in reversed(labels):
            whole, summed = self.sizes[label], 0.0
            for count, part in enumerate(reversed(following), 1):
                summed = summed + np.nan_to_num(self.sizes[part])
                if not (whole > 0).any() or (summed > 1.01 * whole).any():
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
            if label in held or values[label] <= 0:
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
                    and self._chance(label, parts) * len(tops) ** 2 < _BY_CHANCE
                ):
                    groups[label] = parts
                    break
        return groups

    def second_list(self, tops: list[int]) -> list[int]:
        """Where two lists in turn each hold everyone, the shorter."""
        running = np.nancumsum(self.sizes[tops], axis=0)
        for count in np.flatnonzero(np.abs(2 * running - running[-1]).max(axis=1) <= len(tops)) + 1:
            short, long = sorted((tops[:count], tops[count:]), key=len)
            whole = self.total(short)
            if 1 < len(short) < len(long) and self._agree(whole, self.total(long), len(tops)):
                return short
        return []

    def outermost(self) -> list[int]:
        """The labels that add up to everyone, each person once."""
        labels = list(range(len(self.sizes)))
        return _tops(labels, self.subtotals(labels))


def _tops(labels: list[int], groups: Groups) -> list[int]:
    held = {part for parts in groups.values() for part in parts}
    return [label for label in labels if label not in held]


def _step(values: Floats) -> float:
    """The power of ten to which all are rounded."""
    given = np.nan_to_num(np.atleast_1d(values))
    steps = (10.0**power for power in range(6, -4, -1))
    return next((s for s in steps if np.allclose(given / s, np.round(given / s), 0, 1e-6)), 1e-3)
