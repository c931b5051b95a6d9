"""What every format is read into: cells as they are written, each under its labels."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from cohortes.demography.cube import Bools, Floats, Ints
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.numbers import both_readings
from cohortes.inputs.text import MOST_ROWS

# Offices mark a suppressed or unknown cell in these ways. None of them is zero.
_NO_VALUE = re.compile(
    r'"?(|\.+|…|:|-+|–|—|/|\*+|·|\(?[xcsfz]\)?|\[[a-z]\]|#?n/?a|n\.?d\.?|nan|null|suppressed)"?'
    r"( [a-z@]+)?",
    re.IGNORECASE,
)
_FLAGS = re.compile(
    r" +([a-z@]{1,4})$|\s*(\*+|\([a-z]\)|\[[a-z]\])$"
    r"|(?<=\d)(\s*([¹²³⁴-⁹†‡]+|\(\d\)|\[\d\])| \d\))$"
)
_BELOW = re.compile(r"(?:<=?|≤) ?(\d{1,2})")
# Eurostat joins flags in the order of the alphabet: `bep` is a break, estimated and provisional.
BREAK_FLAG = re.compile(r"bc?d?e?f?i?m?n?p?r?s?u?z?(@\w*)?")
FORECAST_FLAG = re.compile(r"b?d?fi?p?u?")
# The columns for rows that head others, for the names of several sheets, and for indents.
SECTION, SHEET, INDENT = "section", "sheet", "indent"


class Texts:
    """A file's distinct texts, each read once. `readings` are with a decimal point and a comma.

    A format that has no thousands marks is `plain`: there either mark is decimal.
    """

    def __init__(self, written: Sequence[str], is_plain: bool = False) -> None:
        self.written = written
        bare = [text.strip() for text in written]
        self.is_break, self.is_forecast, self.is_blank = np.zeros((3, len(bare)), bool)
        # Half of the limit stands in for a value that is given as "under 5".
        self.guesses = np.full(len(bare), np.nan)
        for i in [i for i, text in enumerate(bare) if not text[-1:].isdecimal() or text[0] in "<≤"]:
            if below := _BELOW.fullmatch(bare[i]):
                self.guesses[i] = int(below[1]) / 2
            self.is_blank[i] = bool(below or _NO_VALUE.fullmatch(bare[i]))
            if flags := _FLAGS.search(bare[i]):
                bare[i] = bare[i][: flags.start()]
                self.is_break[i] = bool(BREAK_FLAG.fullmatch(flags[1] or ""))
                self.is_forecast[i] = bool(FORECAST_FLAG.fullmatch(flags[1] or ""))
        point, comma = both_readings([x.replace(",", ".") for x in bare] if is_plain else bare)
        readings = np.array([point, point if is_plain else comma])
        self.readings: Floats = np.where(np.isfinite(readings), readings, np.nan)
        self.is_figure: Bools = np.isfinite(readings[0]) | np.isfinite(readings[1])

    def read(self, decimal: str) -> Floats:
        """With a decimal `point` or `comma`. With neither, those that read alike both ways."""
        point, comma = self.readings
        alike = np.where(point == comma, point, np.nan)
        return {"point": point, "comma": comma}.get(decimal, alike).copy()

    def among(self, marks: Sequence[str]) -> Bools:
        is_among = np.zeros(len(self.written), bool)
        return np.array([x.strip() in marks for x in self.written]) if marks else is_among


@dataclass(frozen=True)
class Unread:
    """Numbers that lie outside the table, by their `positions`, and the mapping's key for that."""

    key: tuple[str, ...]
    why: str
    positions: np.ndarray
    texts: Texts


@dataclass(frozen=True)
class Cells:
    """A row of categorical `labels` for each row of `facts`, whose `text` is a place in `texts`.

    The rest is what a format declares: the `roles` of columns, those that are `additive`, and by
    column the `codes` and `parents` of labels. `day` is its reference period, in words.
    """

    title: str
    labels: pd.DataFrame
    facts: pd.DataFrame
    texts: Texts
    unit: str = ""
    day: str = ""
    notes: str = ""
    sheet: str = ""
    unread: tuple[Unread, ...] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    additive: frozenset[str] = frozenset()
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    parents: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def values(self) -> Floats:
        """NaN for a cell with no value. They are there once the numbers have been read."""
        return self.facts["value"].to_numpy()

    @property
    def context(self) -> str:
        return ". ".join(filter(None, [self.title.strip(". "), self.sheet]))

    def listed(self, column: str) -> list[str]:
        return distinct(self.labels[column]) if column in self.labels else []

    def where(self, is_kept: Bools | pd.Series) -> "Cells":
        if is_kept.all():
            return self
        kept = np.asarray(is_kept)
        labels, facts = (part[kept].reset_index(drop=True) for part in (self.labels, self.facts))
        return replace(self, labels=labels, facts=facts).without_unused_labels()

    def without_unused_labels(self) -> "Cells":
        """Without the labels that no row has."""
        return self.with_labels({str(name): without_unused(x) for name, x in self.labels.items()})

    def with_facts(self, columns: Mapping[str, Any]) -> "Cells":
        return replace(self, facts=self.facts.assign(**columns))

    def with_labels(self, columns: Mapping[str, pd.Series | None]) -> "Cells":
        """None drops a column."""
        merged = {**dict(self.labels.items()), **columns}
        kept = {name: labels for name, labels in merged.items() if labels is not None}
        return replace(self, labels=pd.DataFrame(kept, self.facts.index))


def facts_of(texts: Texts, positions: np.ndarray, lines: np.ndarray | int = 0) -> pd.DataFrame:
    flags = {"is_break": texts.is_break[positions], "is_forecast": texts.is_forecast[positions]}
    return pd.DataFrame({"text": positions, "line": lines, **flags}).astype({"line": np.int32})


def plain_cells(title: str, labels: pd.DataFrame, values: np.ndarray, **about: Any) -> Cells:
    """For a format that gives a list of values, with no thousands marks."""
    positions, written = pd.factorize(values, use_na_sentinel=False)
    texts = Texts(["" if pd.isna(value) else str(value) for value in written], is_plain=True)
    return Cells(title, labels, facts_of(texts, positions), texts, **about)


def labels_at(texts: Sequence[str], codes: np.ndarray) -> pd.Series:
    """`texts[codes]`, as categories in the order of `texts`."""
    positions, distinct = pd.factorize(np.array(texts, object))
    categories = pd.Index(distinct, dtype=object)
    chosen = positions.astype(np.min_scalar_type(-len(texts) - 1))[codes]
    return pd.Series(pd.Categorical.from_codes(chosen, categories, validate=False))


def without_unused(labels: pd.Series) -> pd.Series:
    codes = labels.cat.codes.to_numpy()
    is_used = np.bincount(codes, minlength=len(labels.cat.categories)) > 0
    if is_used.all():
        return labels
    return labels_at(labels.cat.categories[is_used], (is_used.cumsum() - 1)[codes])


def constant(text: str, size: int) -> pd.Series:
    return labels_at([text], np.zeros(size, np.int8))


def map_labels(labels: pd.Series, reading: Callable[[str], str]) -> pd.Series:
    return labels_at([reading(x) for x in labels.cat.categories], labels.cat.codes.to_numpy())


def each(labels: pd.Series, reading: Callable[[str], Any]) -> np.ndarray:
    """The reading of every row's label, worked out once for each label."""
    return np.array([reading(x) for x in labels.cat.categories])[labels.cat.codes.to_numpy()]


def distinct(labels: pd.Series) -> list[str]:
    return list(labels.cat.categories)


def keys_of(columns: Iterable[pd.Series], size: int) -> Ints:
    """A number for each distinct combination of categorical labels, in order of appearance."""
    keys, most = np.zeros(size, np.int64), 1
    for labels in columns:
        if (most := most * len(labels.cat.categories)) > 2**62:
            keys, most = pd.factorize(keys)[0], size * len(labels.cat.categories)
        keys = keys * len(labels.cat.categories) + labels.cat.codes.to_numpy()
    return pd.factorize(keys)[0]


def first_rows(keys: Ints) -> Ints:
    """Where each of `keys_of` first appears."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(keys), prepend=-1))


def stack_cells(parts: Sequence[Cells]) -> Cells:
    """One table of several. A column that one lacks is blank there."""
    if len(parts) == 1:
        return parts[0]
    labels = {}
    for column in dict.fromkeys(column for part in parts for column in part.labels):
        held = [part.labels.get(column, constant("", len(part.facts))) for part in parts]
        starts = np.cumsum([0, *(len(x.cat.categories) for x in held)])
        codes = [x.cat.codes.to_numpy(int) + n for x, n in zip(held, starts, strict=False)]
        labels[column] = labels_at([text for x in held for text in distinct(x)], np.hstack(codes))
    facts, texts = [part.facts for part in parts], parts[0].texts
    if any(part.texts is not texts for part in parts):
        starts = np.cumsum([0, *(len(part.texts.written) for part in parts)])
        facts = [part.assign(text=part["text"] + n) for part, n in zip(facts, starts, strict=False)]
        texts = Texts([text for part in parts for text in part.texts.written])
        texts.readings = np.hstack([part.texts.readings for part in parts])
    joined = pd.concat(facts, ignore_index=True)
    return replace(parts[0], labels=pd.DataFrame(labels, joined.index), facts=joined, texts=texts)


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
            name: labels_at([x.strip() for x in labels], np.broadcast_to(at, sizes).ravel())
            for (name, labels), at in zip(dimensions.items(), positions, strict=True)
        }
    )
