"""Rows of totals in a data set's tables: checked against their parts, and then dropped."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cohortes.inputs.seed_files import seed_threshold
from cohortes.inputs.sheet import Sheet
from cohortes.inputs.words import is_total


def drop_totals(sheet: Sheet, kind: str, codes: Collection[str]) -> None:
    columns = [column for column in sheet.columns if column != kind]
    marks = {c: sheet.where(c, lambda x: x not in codes and is_total(x)) for c in columns}
    is_a_total = np.any(list(marks.values()) or [np.zeros(len(sheet.lines), bool)], axis=0)
    if not is_a_total.any():
        return
    if "age_from" in marks and "age_to" in marks:
        marks["age_from"] = marks["age_to"] = marks["age_from"] | marks["age_to"]
    # A total's row may leave blank the other columns that it sums over.
    cells = pd.DataFrame({column: sheet.text(column) for column in columns})
    over = pd.DataFrame(marks) | (
        (cells == "").drop(columns="age_to", errors="ignore") & is_a_total[:, None]
    )
    over = over[columns].fillna(False).astype(bool)
    if "age_to" in over and "age_from" in over:
        over["age_to"] = over["age_from"]
    values = pd.Series(sheet.number(kind, -1e15, blank=True, are_counts=kind != "rate"))
    for pattern, rows in over[is_a_total].groupby(columns).groups.items():
        kept = [
            c for c, is_summed in zip(columns, np.atleast_1d(pattern), strict=True) if not is_summed
        ]
        series = cells.groupby(kept).ngroup() if kept else pd.Series(0, cells.index)
        parts = values[~is_a_total].groupby(series)
        summed, count = series.map(parts.sum()), series.map(parts.size())
        has_pattern = cells.index.isin(rows)
        remedy = "Put it in a file of its own, without the columns that it sums over"
        sheet.reject(
            has_pattern & count.isna().to_numpy(), kind, "{} is a total with no parts", remedy
        )
        slack = np.maximum(
            seed_threshold("count_tolerance") * values.abs(),
            seed_threshold("count_rounding") * np.sqrt(count),
        )
        is_off = has_pattern & ((summed - values).abs() > slack).to_numpy() & (kind == "count")
        for row in np.flatnonzero(is_off)[:3]:
            cause = f"{{}} is a total, and its parts add up to {summed[row]:,.10g}"
            sheet.reject(cells.index == row, kind, cause, "Correct it, or add the missing rows")
    sheet.drop(is_a_total)
