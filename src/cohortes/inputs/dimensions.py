"""The columns that say which year, place and people a row is about."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from cohortes.demography.cube import OPEN_AGE, ORIGINS, SEXES, Floats
from cohortes.diagnostics.faults import InputError
from cohortes.inputs.ages import ages_of
from cohortes.inputs.sheet import Sheet, Texts

FIRST_YEAR, LAST_YEAR = 1700, 2300
OLDEST_AGE = 150
PLACES = ("region", "from_region", "to_region")
AGE_COLUMNS = ("age", "age_from", "age_to")
EDUCATION = ("primary", "secondary", "tertiary")
_CHOICES = {"sex": SEXES, "origin": ORIGINS}
_WHOLE_NUMBERS = {
    "year": (FIRST_YEAR, LAST_YEAR),
    "birth_year": (FIRST_YEAR - OLDEST_AGE, LAST_YEAR),
    "birth_order": (1, 30),
    "household_size": (1, 100),
}
_TEXTS = ("zone", "education", "family")
UNKNOWN_REGION = "Add it to regions.csv or, if the code is retired, give its rows to its successor"


def read_dimensions(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    """One typed column for each that the file has, `line`, and ages if it has them.

    Duplicate rows and overlapping ages are faults. An open age group ends at OLDEST_AGE.
    """
    known_codes = dict.fromkeys(codes)
    columns: dict[str, Texts | Floats] = {}
    for name in sheet.columns:
        if name in PLACES:
            columns[name] = sheet.choice(name, known_codes, remedy=UNKNOWN_REGION)
        elif name in _CHOICES:
            columns[name] = sheet.choice(name, _CHOICES[name])
        elif name in _TEXTS:
            columns[name] = sheet.text(name, blank=False)
        elif name in _WHOLE_NUMBERS:
            columns[name] = sheet.number(name, *_WHOLE_NUMBERS[name], whole=True)
    frame = pd.DataFrame(columns, index=range(len(sheet.lines)))
    keys = list(frame)
    if set(AGE_COLUMNS) & set(sheet.columns):
        frame["age_from"], frame["age_to"] = _ages(sheet)
    sheet.reject_repeats(frame[name].factorize()[0] for name in frame)
    frame["line"] = sheet.lines
    if "age_from" in frame:
        _reject_overlaps(sheet, frame[sheet.is_sound], keys)
    return frame


def _ages(sheet: Sheet) -> tuple[Floats, Floats]:
    given = [name for name in AGE_COLUMNS if name in sheet.columns]
    if given == ["age"]:
        codes, labels = pd.factorize(sheet.text("age"))
        groups = [_age_group(label) for label in labels]
        first, last = np.array(groups, float).reshape(-1, 2)[codes].T
        remedy = "Write an age, or a group such as 20-24 or 85+"
        sheet.reject(np.isnan(first), "age", "{} is not an age", remedy)
        return first, last
    if given != ["age_from", "age_to"]:
        remedy = "Use either `age`, or both `age_from` and `age_to`"
        raise InputError(sheet.header_fault(f"has {' and '.join(given)}", remedy, given[-1]))
    first = np.nan_to_num(sheet.number("age_from", high=OLDEST_AGE, blank=True, whole=True))
    last = sheet.number("age_to", high=OLDEST_AGE, blank=True, whole=True)
    sheet.reject(last < first, "age_to", "{} is below age_from", "Swap or correct them")
    return first, np.nan_to_num(last, nan=OLDEST_AGE)


def _age_group(label: str) -> tuple[float, float]:
    # A fraction or a negative number is no group, though it has the digits of one.
    text = re.sub(r"[.,]0+$", "", label)
    if re.search(r"^-|\d[.,/]\d", text) or (ages := ages_of(text)) is None:
        return np.nan, np.nan
    return ages[0], OLDEST_AGE if ages[1] is None else ages[1]


def _reject_overlaps(sheet: Sheet, rows: pd.DataFrame, keys: list[str]) -> None:
    overlaps = rows["age_from"] <= ages_reached(rows, keys)
    sheet.reject(
        np.isin(np.arange(len(sheet.lines)), rows.index[overlaps]),
        "age" if "age" in sheet.columns else "age_from",
        "the age group from {} overlaps another row's",
        "Remove totals and subtotals, or put each grouping in its own file",
    )


def series_of(rows: pd.DataFrame, keys: list[str]) -> pd.Series:
    """A number for each distinct combination of `keys`."""
    if not keys:
        return pd.Series(0, rows.index)
    return rows.groupby(keys, dropna=False, sort=False).ngroup()


def ages_reached(rows: pd.DataFrame, keys: list[str]) -> pd.Series:
    """For each row, the oldest age that younger groups with the same keys cover, or -1."""
    ordered = rows[["age_from", "age_to"]].assign(series=series_of(rows, keys))
    ordered = ordered.sort_values(["series", "age_from"], kind="stable")
    reached = ordered.groupby("series")["age_to"].cummax()
    return reached.groupby(ordered["series"]).shift(fill_value=-1).reindex(rows.index)


def merge_ages(rows: pd.DataFrame, keys: list[str], values: list[str]) -> pd.DataFrame:
    """Cut ages at 100+, and add up the rows of each key whose ages overlap."""
    rows = rows.assign(
        age_from=rows["age_from"].clip(upper=OPEN_AGE), age_to=rows["age_to"].clip(upper=OPEN_AGE)
    )
    opens = rows["age_from"] > ages_reached(rows, keys)
    if opens.all():
        return rows
    rows = rows.assign(opens=opens, series=series_of(rows, keys))
    rows = rows.sort_values(["series", "age_from"], kind="stable")
    how = dict.fromkeys(rows.columns, "first") | dict.fromkeys(values, "sum") | {"age_to": "max"}
    merged = rows.groupby(rows["opens"].cumsum().to_numpy()).agg(how)
    return merged.drop(columns=["opens", "series"]).reset_index(drop=True)
