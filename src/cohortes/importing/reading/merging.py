"""One value for each cell of the data set, from rows that repeat it or add up to it."""

import numpy as np
import pandas as pd

from cohortes.importing.formats.cells import Cells, keys_of
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import TOTAL
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.options import AXES, PLACES
from cohortes.importing.reading.ledger import Ledger


def by_one_age_rule(cells: Cells, mapping: FileMapping, ledger: Ledger) -> Cells:
    """Ages at the event, or for want of them those reached in the year."""
    rows = cells.facts
    if rows["is_reached"].nunique() < 2:
        return cells
    is_detail = (rows["age"] != TOTAL) if "age" in rows else True
    places = [rows[column] for column in ("year", *PLACES) if column in rows]

    def has_any(is_so: pd.Series) -> pd.Series:
        return (is_so & rows["value"].notna()).groupby(places, observed=True).transform("any")

    takes_reached = ~has_any(~rows["is_reached"] & is_detail) & has_any(rows["is_reached"])
    key = ("columns", mapping.column("age_rule"), "role")
    return ledger.without(cells, rows["is_reached"] != takes_reached, key, "by the other age rule")


def merge_rows(
    cells: Cells, are_rates: bool, ledger: Ledger, inquiry: Inquiry
) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """A row for each cell, with the ids of the file's numbers and the row that each went to.

    Every `piece` of a cell is needed, and a `share` may be blank. Other repeats must be equal.
    """
    keys = [column for column in ("year", *PLACES, *AXES) if column in cells.facts]
    size = len(cells.facts)
    if keys_of((cells.facts[key].astype("category") for key in keys), size).max() + 1 == size:
        return cells.facts, cells.facts["id"].to_numpy(), np.arange(size)
    pieces, shares = ([x for x in cells.facts if x.endswith(end)] for end in (" piece", " share"))
    every = [*keys, *pieces, *shares]
    cells = ledger.without(
        cells, cells.facts.duplicated([*every, "value"]), ("columns",), "repeated"
    )
    cells = cells.where(cells.facts["value"].notna() | ~cells.facts.duplicated(every, keep=False))
    for row in np.flatnonzero(cells.facts.duplicated(every))[:1]:
        raise _two_values(cells, every, int(row), inquiry)
    for piece in (piece for piece in pieces if piece.removesuffix(" piece") in PLACES):
        rows = cells.facts
        is_whole = rows[piece] == 0
        has_whole = is_whole.groupby([rows[key] for key in keys], observed=True).transform("any")
        why = "of islands whose region has a figure too"
        cells = ledger.without(cells, has_whole & ~is_whole, ("regions", "known"), why)
    if are_rates:
        why = "rates of parts of a region, a group or a year, which do not add up"
        cells = ledger.without(cells, cells.facts.duplicated(keys, keep=False), ("unit",), why)

    def sum_by(rows: pd.DataFrame, by: list[str], **how: int) -> pd.DataFrame:
        groups = rows.groupby(by, observed=True, sort=False)
        others = groups.agg({"guess": "max", "line": "first", "is_reached": "first"})
        return others.assign(value=groups["value"].sum(**how)).reset_index()

    rows = sum_by(sum_by(cells.facts, [*keys, *pieces], min_count=1), keys, skipna=False)
    at = cells.facts.groupby(keys, observed=True, sort=False).ngroup().to_numpy()
    return rows, cells.facts["id"].to_numpy(), at


def _two_values(cells: Cells, keys: list[str], row: int, inquiry: Inquiry) -> Exception:
    facts = cells.facts
    first = int((facts[keys] == facts[keys].iloc[row]).all(axis=1).to_numpy().argmax())
    values, lines = (facts[name].iloc[[first, row]].tolist() for name in ("value", "line"))
    cause = f"gives both {values[0]:,.10g} and {values[1]:,.10g} for the same people"
    cause += f", the first on line {lines[0]}" if lines[0] != lines[1] else ""
    remedy = "If a column of numbers tells them apart, give its role with --column; or remove one"
    for column, labels in cells.labels.items():
        if (one := labels.iloc[first]) != (other := labels.iloc[row]):
            remedy = f"They differ in {column!r} ({one!r}, {other!r}). Choose one with --keep, or "
            remedy += "give that column another role, such as sum, with --column"
            break
    return inquiry.refusal(cause, remedy, lines[1] or None)
