"""The cells of a sheet or a text, as positions in a list of distinct texts."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count, islice

import numpy as np
from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from cohortes.demography.cube import Bools
from cohortes.importing.formats.cells import Texts
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.records import Record
from cohortes.inputs.text import MOST_ROWS

_MOST_CELLS, _BATCH = 10 * MOST_ROWS, 200


@dataclass(frozen=True)
class Grid:
    """`codes` has a row for each of `lines` and a column for each of `columns`. 0 is a blank."""

    texts: Texts
    codes: np.ndarray
    lines: np.ndarray
    columns: np.ndarray

    @classmethod
    def of(cls, records: Iterable[Record], inquiry: Inquiry) -> "Grid":
        positions: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        flat, widths, lines = array("i"), array("i"), array("i")
        remaining = iter(records)
        while batch := list(islice(remaining, _BATCH)):
            numbers, rows = zip(*batch, strict=True)
            flat.fromlist(list(map(positions.__getitem__, chain.from_iterable(rows))))
            widths.extend(map(len, rows))
            lines.extend(numbers)
        written, width = list(positions), max(widths, default=1)
        if width * len(lines) > _MOST_CELLS:
            raise inquiry.refusal(f"has more than {_MOST_CELLS:,} cells", "Download it in parts")
        codes = np.zeros((len(lines), width), np.int32)
        kept = np.array([i if text.strip() else 0 for i, text in enumerate(written)], np.int32)
        codes[np.arange(width) < np.asarray(widths)[:, None]] = kept[np.asarray(flat)]
        return cls(
            Texts(written), codes, np.asarray(lines), np.arange(width)
        )._without_blank_columns()

    def _without_blank_columns(self) -> "Grid":
        is_used = self.codes.any(axis=0)
        return replace(self, codes=self.codes[:, is_used], columns=self.columns[is_used])

    def within(self, cells: str) -> "Grid":
        """The cells of a range such as `B4:H30`, whose ends may lack a letter or a number."""
        if not cells:
            return self
        left, right = re.sub(r"\d", "", cells).split(":")
        top, bottom = re.sub("[A-Z]", "", cells).split(":")
        first, last = (xl_cell_to_rowcol(f"{x}1")[1] if x else None for x in (left, right))
        is_kept = (self.columns >= (first or 0)) & (
            self.columns <= (np.inf if last is None else last)
        )
        codes = self.codes * is_kept
        is_inside = (self.lines >= int(top or 0)) & (self.lines <= float(bottom or "inf"))
        return (
            replace(self, codes=codes).rows(is_inside & codes.any(axis=1))._without_blank_columns()
        )

    def rows(self, chosen: slice | np.ndarray) -> "Grid":
        return replace(self, codes=self.codes[chosen], lines=self.lines[chosen])

    def row(self, index: int) -> list[str]:
        return [self.texts.written[code] for code in self.codes[index]]

    def text(self, index: int) -> str:
        return " ".join(cell.strip() for cell in self.row(index) if cell)

    def letter(self, column: int) -> str:
        return xl_col_to_name(int(self.columns[column]))

    @cached_property
    def filled(self) -> np.ndarray:
        return (self.codes > 0).sum(axis=1)

    @cached_property
    def figures(self) -> Bools:
        return self.texts.is_figure[self.codes]

    @cached_property
    def years(self) -> Bools:
        point = self.texts.readings[0]
        return ((point == self.texts.readings[1]) & (point >= 1700) & (point < 2400))[self.codes]

    @cached_property
    def words(self) -> Bools:
        """Neither blank, nor a number, nor the mark of a missing one."""
        return ~(self.texts.is_figure | self.texts.is_blank)[self.codes]
