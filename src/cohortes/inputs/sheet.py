"""Typed columns of one file. A cell that cannot be read becomes a fault, never a guess."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cohortes.demography.cube import Bools, Floats
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.files import read_table
from cohortes.inputs.numbers import both_readings, first_of_two_years, is_number, read_numbers
from cohortes.inputs.places import Gazetteer, Place, known_places
from cohortes.inputs.words import folded, meaning, mention

Texts = NDArray[np.object_]

LISTED_FAULTS = 10
_NUMBERS = ("count", "rate", "weight", "value", "persons", "heads")
_FREE_TEXTS = ("source", "description", "name")


def _matches(pattern: str, text: str) -> bool:
    return bool(re.fullmatch(pattern, text, re.ASCII))


def _is_a_unit(text: str) -> bool:
    is_named = any(mention(kind, text) for kind in ("multiplier", "per", "kind", "unit_header"))
    return is_named or text[0] in "([%‰"


def suggestion(word: str, known: Collection[str], otherwise: str = "") -> str:
    if close := get_close_matches(word, known, n=1, cutoff=0.75):
        return f"Write {close[0]!r}, if that is what you mean"
    return otherwise or f"Use one of: {', '.join(known)}"


def _word_reader(column: str, known: Collection[str]) -> Callable[[str], str]:
    spelling = {folded(word): word for word in known}
    return lambda text: spelling.get(folded(meaning(column, text) or text), "") if text else ""


def region_reader(codes: Collection[str]) -> Callable[[str], str]:
    """A code in another case or without its leading zeros, or a known region's name."""
    places = Gazetteer(known_places().get(code, Place(code, "")) for code in codes)
    return lambda text: place.region if text and (place := places.find(text)) else ""


def typed(rows: pd.DataFrame, schema: pa.Schema) -> pa.Table:
    """The columns of `schema`, null where the rows lack them."""
    columns = [
        pa.array(rows[field.name]).cast(field.type)
        if field.name in rows
        else pa.nulls(len(rows), field.type)
        for field in schema
    ]
    return pa.table(columns, schema=schema)


class Sheet:
    """`is_sound` marks the rows with no fault so far. With `split_years`, 2021/22 is a year."""

    def __init__(
        self, path: Path, name: str, faults: list[Fault], split_years: bool = False
    ) -> None:
        self.name, self._split_years = name, split_years
        self._faults = faults
        known_faults = len(faults)
        self._table = read_table(path, name, faults)
        self._has_all_rows = len(faults) == known_faults
        self.columns = [
            column
            for column in self._table.columns
            if not meaning("remark", column)
            and (not column.startswith("(unnamed") or any(self._distinct(column)[0]))
        ]
        self.lines = self._table.lines
        self.is_sound: Bools = np.ones(len(self.lines), bool)
        self._pass_over_units()

    def _pass_over_units(self) -> None:
        """A first row of words alone, with a unit under a column of numbers."""
        first = {
            name: cells[0].as_py().strip()
            for name, cells in self._table.columns.items()
            if len(cells)
        }
        units = {name: first[name] for name in _NUMBERS if first.get(name)}
        if any(map(is_number, first.values())) or not any(map(_is_a_unit, units.values())):
            return
        is_first = np.arange(len(self.lines)) == 0
        for name, unit in units.items():
            is_share = name != "weight" and ("%" in unit or mention("kind", unit) == "weight")
            is_scaled = mention("multiplier", unit) not in (None, "1") or "000" in unit
            if name != "weight" and (is_share or is_scaled or mention("per", unit) or "‰" in unit):
                remedy = (
                    "Give counts in persons and rates per person, or read it with `cohortes import`"
                )
                self.reject(is_first, name, "{} is not this column's unit", remedy)
        self.drop(is_first)

    def drop(self, rows: Bools) -> None:
        columns = {
            name: cells.filter(pa.array(~rows)) for name, cells in self._table.columns.items()
        }
        self.lines, self.is_sound = self.lines[~rows], self.is_sound[~rows]
        self._table = replace(self._table, columns=columns, lines=self.lines)

    def where(self, column: str, test: Callable[[str], bool]) -> Bools:
        values, codes = self._distinct(column)
        return np.array([test(value) for value in values], bool)[codes]

    @property
    def is_whole(self) -> bool:
        return self._has_all_rows and bool(self.is_sound.all())

    def header_fault(self, cause: str, remedy: str, column: str | None = None) -> Fault:
        return Fault(self.name, cause, remedy, self._table.header_line, column)

    def expect(self, required: Sequence[str], optional: Sequence[str] = ()) -> None:
        known = [*required, *optional]
        for name in known:
            # In most files `date` is another word for `year`. Some have a column of that name.
            if (usual := meaning("column", name)) in self.columns and usual not in known:
                self._table.columns[name] = self._table.columns.pop(usual)
                self.columns[self.columns.index(usual)] = name
        faults = [
            self.header_fault("this file takes no such column", suggestion(name, known), name)
            for name in self.columns
            if name not in known
        ] + [
            self.header_fault("the column is missing", "Add it to the header", name)
            for name in required
            if name not in self.columns
        ]
        if faults:
            raise InputError(faults)

    def reject(self, rows: Bools, column: str | None, cause: str, remedy: str) -> None:
        """Record a fault for each of `rows`. `{}` in `cause` stands for the cell."""
        found = np.flatnonzero(rows)
        for row in found[:LISTED_FAULTS]:
            cell = self._table.columns[column][row].as_py() if column in self.columns else ""
            text = cause.replace("{}", repr(cell.strip()[:60]), 1)
            if row == found[:LISTED_FAULTS][-1] and len(found) > LISTED_FAULTS:
                text += f" ({len(found) - LISTED_FAULTS:,} more rows have the same fault)"
            self._faults.append(Fault(self.name, text, remedy, int(self.lines[row]), column))
        self.is_sound[found] = False

    def reject_repeats(self, keys: Iterable[NDArray[np.generic]]) -> None:
        frame = pd.DataFrame(dict(enumerate(keys)), index=range(len(self.lines)))
        frame = frame.assign(file=0)[self.is_sound]
        if not (repeats := frame.index[frame.duplicated()]).size:
            return
        groups = frame.assign(line=self.lines[frame.index]).groupby(list(frame), dropna=False)
        first_lines = groups["line"].transform("first")
        for row in repeats[:LISTED_FAULTS]:
            cause = f"is a duplicate of line {first_lines[row]}"
            if row == repeats[0] and len(repeats) > LISTED_FAULTS:
                cause += f" ({len(repeats):,} rows are duplicates)"
            remedy = "Keep one of them, or add them up"
            self._faults.append(Fault(self.name, cause, remedy, int(self.lines[row])))
        self.is_sound[repeats] = False

    def text(self, column: str, blank: bool = True) -> Texts:
        values, codes = self._distinct(column)
        cells = np.array(values, object)[codes]
        if not blank and "" in values:
            self.reject(cells == "", column, "the cell is blank", "Fill it in")
        return cells

    def choice(
        self, column: str, known: Collection[str], blank: bool = False, remedy: str = ""
    ) -> Texts:
        """One of `known`, in any usual spelling. A blank, where allowed, stays blank."""
        values, codes = self._distinct(column)
        words = [value if value in known else "" for value in values]
        if any(value and not word for value, word in zip(values, words, strict=True)):
            read = (
                region_reader(known) if column.endswith("region") else _word_reader(column, known)
            )
            words = [word or read(value) for value, word in zip(values, words, strict=True)]
        unknown = [i for i, word in enumerate(words) if not word and (values[i] or not blank)]
        for i in unknown[:LISTED_FAULTS]:
            cause = f"{{}} is not a known {column.replace('_', ' ')}"
            self.reject(codes == i, column, cause, suggestion(values[i], known, remedy))
        rest = np.isin(codes, unknown[LISTED_FAULTS:])
        self.reject(rest, column, "{} is not known either", remedy or "Correct it")
        return np.array(words, object)[codes]

    def number(
        self,
        column: str,
        low: float = 0,
        high: float = 1e15,
        blank: bool = False,
        whole: bool = False,
        are_counts: bool | Bools = False,
    ) -> Floats:
        """NaN stands for a blank, and for a cell with a fault."""
        values, codes = self._distinct(column)
        if column == "year":
            values = self._first_years(values, codes)
        delimiter = self._table.delimiter
        are_large = bool(delimiter) and (whole or bool(np.all(are_counts)))
        read = read_numbers(values, are_large, ";" if whole else delimiter)
        numbers, is_doubtful = read.values[codes], read.is_doubtful[codes]
        if delimiter and not isinstance(are_counts, bool):
            # A column of several units: where its cells leave doubt, each row's own unit decides.
            numbers = np.where(are_counts, read_numbers(values, True, ";").values[codes], numbers)
            small, large = np.sort(both_readings(values), axis=0)[:, codes]
            numbers = np.where(is_doubtful, np.where(are_counts, large, small), numbers)
            is_doubtful = np.zeros_like(is_doubtful)
        is_blank = np.array([not value for value in values], bool)[codes]
        if not blank:
            self.reject(is_blank, column, "the cell is blank", "Give a number, or remove the row")
        remedy = "Write every number of the column the same way, with no thousands separator"
        self.reject(is_doubtful, column, "{} may mean thousands or decimals", remedy)
        self.reject(
            np.isnan(numbers) & ~is_blank & ~is_doubtful, column, "{} is not a number", remedy
        )
        if delimiter == "," and not whole:
            self._reject_cut_numbers(column, are_counts)
        too_low = "{} is negative" if low == 0 else f"{{}} is below {low:g}"
        self.reject(numbers < low, column, too_low, f"Give a value of {low:g} or more")
        self.reject(numbers > high, column, f"{{}} is above {high:g}", "Check the value's unit")
        is_wrong = (numbers < low) | (numbers > high)
        if whole:
            is_broken = ~is_wrong & (np.where(is_wrong, 0, numbers) % 1 > 0)
            self.reject(is_broken, column, "{} is not a whole number", "Correct it")
            is_wrong |= is_broken
        return np.where(is_wrong, np.nan, numbers)

    def _reject_cut_numbers(self, column: str, are_counts: bool | Bools) -> None:
        """The comma of `1,6` or `25,000` parts two cells, and a column of text takes any second."""
        header = list(self._table.columns)
        following = header[header.index(column) + 1 :][:1] if column in header else []
        for name in (x for x in following if x in _FREE_TEXTS or x not in self.columns):
            is_rest = np.where(
                are_counts,
                self.where(name, partial(_matches, r"\d{3}(\.\d+)?")),
                self.where(name, partial(_matches, r"(?!(19|20)\d\d$)\d+")),
            )
            is_cut = is_rest & self.where(column, partial(_matches, r"[+-]?\d{1,3}"))
            cause = f"{{}} is followed by bare digits under `{name}`: a comma may have cut a number"
            remedy = (
                "Write one number with a decimal point and no thousands separator, as 1.6 or "
                f"25000; or else add a word to the {name}"
            )
            self.reject(is_cut, column, cause, remedy)

    def _first_years(self, values: list[str], codes: NDArray[np.int32]) -> list[str]:
        """A year that spans two is labelled by the one in which it starts."""
        firsts = [first_of_two_years(value) for value in values]
        if not self._split_years:
            remedy = "Give its first day in dataset.yml, such as `reference_date: 07-01`"
            is_split = np.array([bool(first) for first in firsts], bool)[codes]
            self.reject(is_split, "year", "{} is a year that does not start on 1 January", remedy)
        return [first or value for first, value in zip(firsts, values, strict=True)]

    def _distinct(self, column: str) -> tuple[list[str], NDArray[np.int32]]:
        if column not in self._table.columns:
            return [""], np.zeros(len(self._table.lines), np.int32)
        encoded = pc.dictionary_encode(self._table.columns[column].combine_chunks())
        values = [value.strip() for value in encoded.dictionary.to_pylist()]
        return values, encoded.indices.to_numpy()
