"""What every reader returns."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from cohortes.demography.cube import Bools, Floats
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.numbers import both_readings, is_number, read_numbers
from cohortes.inputs.text import MOST_ROWS

# Offices mark a suppressed or unknown cell in these ways. None of them is zero.
_NO_VALUE = re.compile(
    r'"?(|\.+|…|:|-+|–|—|/|\*+|·|\(?[xcsfz]\)?|\[[a-z]\]|n/?a|n\.?d\.?|nan|null|suppressed)"?'
    r"( [a-z@]+)?",
    re.IGNORECASE,
)
_FLAGS = re.compile(r" +([a-z@]{1,4})$|\s*(\*+|\([a-z]\)|\[[a-z]\])$")
_BELOW = re.compile(r"(?:<=?|≤) ?(\d{1,2})")
# Columns of `Cells.facts`. `guess` stands in for a value that is given as "under 5".
FACTS = {"value": np.nan, "line": 0, "guess": np.nan, "is_break": False, "is_forecast": False}
# Labels that head rows, or stand for a sheet, or give a row's depth in a list.
SECTION, SHEET, INDENT = "section", "sheet", "indent"


@dataclass(frozen=True)
class Cells:
    """A row of categorical `labels` for each row of `facts`. NaN is a cell with no value.

    The rest is what a format declares: the `roles` of columns, those that are `additive`, and by
    column the `codes` and `parents` of labels. `day` is its reference period, in words.
    """

    title: str
    labels: pd.DataFrame
    facts: pd.DataFrame
    unit: str = ""
    day: str = ""
    notes: str = ""
    sheet: str = ""
    roles: Mapping[str, str] = field(default_factory=dict)
    additive: frozenset[str] = frozenset()
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    parents: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def values(self) -> Floats:
        return self.facts["value"].to_numpy()

    def where(self, is_kept: Bools | pd.Series) -> "Cells":
        if is_kept.all():
            return self
        kept = np.asarray(is_kept)
        labels, facts = (part[kept].reset_index(drop=True) for part in (self.labels, self.facts))
        for column in labels:
            labels[column] = labels[column].cat.remove_unused_categories()
        return replace(self, labels=labels, facts=facts)

    def with_labels(self, columns: Mapping[str, pd.Series | None]) -> "Cells":
        """None drops a column."""
        merged = {**dict(self.labels.items()), **columns}
        kept = {name: labels for name, labels in merged.items() if labels is not None}
        return replace(self, labels=pd.DataFrame(kept, self.labels.index))


def facts_of(values: Floats, **others: Any) -> pd.DataFrame:
    return pd.DataFrame(FACTS | {"value": values} | others).astype({"line": np.int32})


def labelled(texts: Sequence[str], codes: np.ndarray) -> pd.Series:
    """`texts[codes]`, as categories in the order of `texts`."""
    positions, distinct = pd.factorize(np.array(texts, object))
    categories = pd.Index(distinct, dtype=object)
    return pd.Series(pd.Categorical.from_codes(positions.astype(np.int32)[codes], categories))


def constant(text: str, size: int) -> pd.Series:
    return labelled([text], np.zeros(size, np.int8))


def mapped(labels: pd.Series, reading: Callable[[str], str]) -> pd.Series:
    return labelled([reading(x) for x in labels.cat.categories], labels.cat.codes.to_numpy())


def each(labels: pd.Series, reading: Callable[[str], Any]) -> np.ndarray:
    """The reading of every row's label, worked out once for each label."""
    return np.array([reading(x) for x in labels.cat.categories])[labels.cat.codes.to_numpy()]


def distinct(labels: pd.Series) -> list[str]:
    return list(labels.cat.categories)


def stacked(parts: Sequence[Cells]) -> Cells:
    """One table of several. A column that one lacks is blank there."""
    if len(parts) == 1:
        return parts[0]
    labels = {
        column: pd.api.types.union_categoricals(
            [part.labels.get(column, constant("", len(part.facts))) for part in parts]
        )
        for column in dict.fromkeys(column for part in parts for column in part.labels)
    }
    facts = pd.concat([part.facts for part in parts], ignore_index=True)
    return replace(parts[0], labels=pd.DataFrame(labels), facts=facts)


def every_combination(dimensions: Mapping[str, Sequence[str]], inquiry: Inquiry) -> pd.DataFrame:
    """In the order of a cube whose last dimension changes fastest."""
    sizes = [len(labels) for labels in dimensions.values()]
    if math.prod(sizes) > MOST_ROWS:
        raise inquiry.refusal(f"has more than {MOST_ROWS:,} cells", "Download it in parts")
    if not math.prod(sizes):
        raise inquiry.refusal("holds no cell", "Download it again, with some of every dimension")
    positions = np.indices(sizes, np.int32, sparse=True)
    return pd.DataFrame(
        {
            name: labelled([x.strip() for x in labels], np.broadcast_to(own, sizes).ravel())
            for (name, labels), own in zip(dimensions.items(), positions, strict=True)
        }
    )


def is_figure(text: str) -> bool:
    return is_number(_FLAGS.sub("", text.strip()).replace("−", "-"))


def is_value(text: str) -> bool:
    text = text.strip()
    return bool(_NO_VALUE.fullmatch(text) or _BELOW.fullmatch(text)) or is_figure(text)


def read_values(
    texts: pd.Series, lines: np.ndarray | int, inquiry: Inquiry, delimiter: str, are_counts: bool
) -> pd.DataFrame:
    """Facts, from categorical `texts`. Without a `delimiter`, a point is always decimal."""
    written, codes = [text.strip() for text in distinct(texts)], texts.cat.codes.to_numpy()
    bare = [_FLAGS.sub("", text) for text in written]
    numbers = read_numbers(bare, are_counts and bool(delimiter), delimiter)
    values, lines = numbers.values, np.broadcast_to(lines, codes.shape)

    def line_of(position: int) -> int | None:
        return int(lines[np.argmax(codes == position)]) or None

    if numbers.is_doubtful.any():
        small, large = np.sort(both_readings(bare), axis=0)
        unit, first = inquiry.options.unit, int(numbers.is_doubtful.argmax())
        if unit is None:
            cause = f"{written[first]!r} may mean thousands or decimals"
            hint = f"If it is {large[first]:,.0f} people,"
            inquiry.ask(cause, ["--unit", "1"], line=line_of(first), hint=hint)
        values = np.where(numbers.is_doubtful, large if unit in (None, 1) else small, values)
    guesses = np.full(len(values), np.nan)
    for position in np.flatnonzero(~np.isfinite(values)).tolist():
        if below := _BELOW.fullmatch(text := written[position]):
            guesses[position] = int(below[1]) / 2
        elif not _NO_VALUE.fullmatch(text):
            cause = f"{text[:40]!r} is not a number written like the others"
            remedy = "Check that the download is whole; in a sheet of your own, correct the cell"
            raise inquiry.refusal(cause, remedy, line_of(position))
    flags = [(found and found[1]) or "" for found in map(_FLAGS.search, written)]
    is_break, is_forecast = (np.array([f in own for own in flags], bool)[codes] for f in "bf")
    return facts_of(
        values[codes], line=lines, guess=guesses[codes], is_break=is_break, is_forecast=is_forecast
    )
