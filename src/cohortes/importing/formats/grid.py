"""The cells of a sheet or a text, as positions in a pool of distinct texts."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from cohortes.demography.cube import Bools
from cohortes.importing.formats.cells import is_figure, is_value
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.records import Record
from cohortes.inputs.text import MOST_ROWS

_YEAR = re.compile(r"(1[7-9]|2[0-3])\d\d")
_MOST_CELLS = 10 * MOST_ROWS


@dataclass(frozen=True)
class Grid:
    """`codes` has a row for each of `lines`. Position 0 of `pool` is the blank."""

    pool: list[str]
    codes: np.ndarray
    lines: np.ndarray

    @classmethod
    def of(cls, records: Iterable[Record], inquiry: Inquiry) -> "Grid":
        positions: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        flat, widths, lines = array("i"), array("i"), array("i")
        for line, row in records:
            flat.extend(map(positions.__getitem__, row))
            widths.append(len(row))
            lines.append(line)
        pool, width = list(positions), max(widths, default=1)
        if width * len(lines) > _MOST_CELLS:
            raise inquiry.refusal(f"has more than {_MOST_CELLS:,} cells", "Download it in parts")
        codes = np.zeros((len(lines), width), np.int32)
        own = np.array([i if text.strip() else 0 for i, text in enumerate(pool)], np.int32)
        codes[np.arange(width) < np.asarray(widths)[:, None]] = own[np.asarray(flat)]
        return cls(pool, codes[:, codes.any(axis=0)], np.asarray(lines))

    def rows(self, chosen: slice | np.ndarray) -> "Grid":
        taken = replace(self, codes=self.codes[chosen], lines=self.lines[chosen])
        # The pool is the same, and so is what is known of its texts.
        vars(taken).update(_kinds=self._kinds)
        return taken

    def row(self, index: int) -> list[str]:
        return [self.pool[code] for code in self.codes[index]]

    def text(self, index: int) -> str:
        return " ".join(cell.strip() for cell in self.row(index) if cell)

    @cached_property
    def _kinds(self) -> dict[Callable[[str], object], Bools]:
        return {}

    def _are(self, test: Callable[[str], object]) -> Bools:
        if test not in self._kinds:
            self._kinds[test] = np.array([bool(test(text.strip())) for text in self.pool])
        return self._kinds[test][self.codes]

    @cached_property
    def filled(self) -> np.ndarray:
        return (self.codes > 0).sum(axis=1)

    @cached_property
    def figures(self) -> Bools:
        return self._are(is_figure)

    @cached_property
    def years(self) -> Bools:
        return self._are(_YEAR.fullmatch)

    @cached_property
    def words(self) -> Bools:
        """Neither blank, nor a number, nor the mark of a missing one."""
        return ~self._are(is_value)
