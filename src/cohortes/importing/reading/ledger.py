"""What became of each number of a file: written, checked as a total, or dropped by a line."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.demography.cube import Bools, Floats
from cohortes.importing.formats.cells import Cells
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.lines import Key

WRITTEN, CHECKED, _UNSEEN = 0, 1, -1


@dataclass(frozen=True)
class Entry:
    """`key` is the line of the mapping that drops these numbers, and empty for others."""

    key: Key
    why: str
    count: int
    total: float


class Ledger:
    """A cell's fate is WRITTEN, CHECKED, or the number that `dropping` gives to a reason."""

    def __init__(self, cells: Cells, decimal: str) -> None:
        self._values, self._lines = cells.values, cells.facts["line"].to_numpy()
        self._fates = np.full(len(self._values), _UNSEEN, np.int32)
        self._reasons: dict[tuple[Key, str], int] = {
            ((), "written"): WRITTEN,
            ((), "checked as totals"): CHECKED,
        }
        self._unread: list[tuple[int, Floats]] = [
            (self.dropping(x.key, x.why), x.texts.read(decimal)[x.positions]) for x in cells.unread
        ]

    def dropping(self, key: Key, why: str) -> int:
        return self._reasons.setdefault((key, why), len(self._reasons))

    def enter(self, ids: np.ndarray | pd.Series, fates: np.ndarray | int) -> None:
        self._fates[np.asarray(ids)] = fates

    def without(self, cells: Cells, is_dropped: Bools | pd.Series, key: Key, why: str) -> Cells:
        is_dropped = np.asarray(is_dropped, bool)
        if is_dropped.any():
            self.enter(cells.facts["id"].to_numpy()[is_dropped], self.dropping(key, why))
        return cells.where(~is_dropped)

    def entries(self, inquiry: Inquiry) -> list[Entry]:
        """What was written, what was checked, and then each reason for which any was dropped."""
        for line in self._lines[(self._fates == _UNSEEN) & ~np.isnan(self._values)][:1]:
            remedy = "This is a fault of cohortes: please report it, with the file"
            raise inquiry.refusal("has a number that is not accounted for", remedy, int(line))
        fates = np.concatenate([self._fates, *(np.full(len(x), n) for n, x in self._unread)])
        values = np.concatenate([self._values, *(x for _, x in self._unread)])
        is_number, size = ~np.isnan(values), len(self._reasons)
        counts = np.bincount(fates[is_number], minlength=size)
        totals = np.bincount(fates[is_number], values[is_number], size)
        return [
            Entry(key, why, int(counts[fate]), float(totals[fate]))
            for (key, why), fate in self._reasons.items()
            if counts[fate] or not key
        ]
