"""Files of stocks and flows, at any grain, as rows of one shape."""

from collections.abc import Collection
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import OLDEST_MOTHER, OPEN_AGE, ORIGINS, SEXES, YOUNGEST_MOTHER
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.dimensions import (
    AGE_COLUMNS,
    ages_reached,
    merge_ages,
    read_dimensions,
    series_of,
)
from cohortes.inputs.sheet import LISTED_FAULTS, Sheet, typed
from cohortes.inputs.totals import drop_totals

STOCK = "population"
REQUIRED_TABLES = (STOCK, "births", "deaths")
NET = "net_migration"
TABLES = (*REQUIRED_TABLES, "immigration", "emigration", NET, "moves", "naturalisations")
# Before a file's suffix: its counts are of a part of the people.
PARTIAL = ".partial"
KINDS = ("count", "rate", "weight")
# The accounts add over these. Rates add over the first three only, which share one exposure.
DETAILS = ("birth_order", "zone", "birth_year", "education", "household_size")
_HIGHEST_RATE = {"births": 1.0}
_NET_REMEDY = f"Give a value of 0 or more; if these are balances, name the file {NET}"
# Among centenarians, each year of age holds about this share of the one before.
_CENTENARIAN_SURVIVAL = 0.58

# A null dimension is a total over it. In `moves`, region is the one that is left.
SCHEMA = pa.schema(
    [(name, pa.string()) for name in ("topic", "file", "kind")]
    + [("line", pa.int32()), ("year", pa.int32())]
    + [(name, pa.string()) for name in ("region", "to_region", "sex", "origin")]
    + [(name, pa.int32()) for name in ("age_from", "age_to", "birth_order", "birth_year")]
    + [("zone", pa.string()), ("value", pa.float64())]
)


def read_observations(
    sheet: Sheet, table: str, codes: Collection[str], faults: list[Fault]
) -> pa.Table:
    kind = _kind(sheet, table)
    drop_totals(sheet, kind, codes)
    rows = read_dimensions(sheet, codes).rename(columns={"from_region": "region"})
    highest = _HIGHEST_RATE.get(table, 6.0) if kind == "rate" else 1e15
    rows["value"] = sheet.number(kind, -highest, highest, are_counts=kind != "rate")
    if table != NET:
        remedy = _NET_REMEDY if table.endswith("migration") else "Give a value of 0 or more"
        sheet.reject((rows["value"] < 0).to_numpy(), kind, "{} is negative", remedy)
    _reject_impossible(sheet, table, rows)
    if table == STOCK and kind == "count" and f"{PARTIAL}." not in sheet.name:
        faults.extend(_missing_stock(sheet, rows)[:LISTED_FAULTS])
    rows = rows[sheet.is_sound]
    if "age_from" in rows:
        rows = _cut_at_open_age(rows, kind)
    return typed(rows.assign(topic=table, file=sheet.name, kind=kind), SCHEMA)


def _kind(sheet: Sheet, table: str) -> str:
    kinds = [kind for kind in KINDS if kind in sheet.columns]
    places = ("from_region", "to_region") if table == "moves" else ("region",)
    details = DETAILS[:3] if kinds == ["rate"] else DETAILS
    sheet.expect([], ["year", *places, "sex", "origin", *AGE_COLUMNS, *details, *KINDS])
    if len(kinds) != 1:
        problem = f"has {len(kinds)} value columns", "Give one of: count, rate, weight"
    elif kinds == ["count"] and "year" not in sheet.columns:
        problem = "has counts and no year", "Add a year column, or name the values `weight`"
    elif kinds == ["rate"] and table == STOCK:
        problem = "a population has no rate", "Name the values `count` or `weight`"
    elif kinds == ["weight"] and table == NET:
        problem = "a balance has no weights", "Name the values `count` or `rate`"
    elif kinds == ["rate"] and table == "births" and not set(AGE_COLUMNS) & set(sheet.columns):
        problem = "has fertility rates and no ages", "Give rates by mother's age, or counts"
    elif not len(sheet.lines):
        problem = "has a header and no rows", "Add its rows, or remove the file"
    else:
        return kinds[0]
    raise InputError(sheet.header_fault(*problem))


def _reject_impossible(sheet: Sheet, table: str, rows: pd.DataFrame) -> None:
    if table == "births" and "age_from" in rows:
        outside = (rows["age_to"] < YOUNGEST_MOTHER) | (rows["age_from"] > OLDEST_MOTHER)
        sheet.reject(
            (outside & (rows["value"] > 0)).to_numpy(),
            "age" if "age" in sheet.columns else "age_from",
            f"{{}} is not a mother's age, {YOUNGEST_MOTHER} to {OLDEST_MOTHER}",
            "Give the mother's age, or add these births to the nearest age in that range",
        )
    if table == "naturalisations" and "origin" in rows:
        sheet.reject(
            ((rows["origin"] == "native") & (rows["value"] > 0)).to_numpy(),
            "origin",
            "only foreigners are naturalised",
            "Write `foreign`, or remove the column",
        )


def _missing_stock(sheet: Sheet, rows: pd.DataFrame) -> list[Fault]:
    """Within a year and region that the file names, every sex, origin and age needs a row."""
    places = [name for name in ("year", "region") if name in rows]
    kinds = {name: all_ for name, all_ in (("sex", SEXES), ("origin", ORIGINS)) if name in rows}
    keys = [*places, *kinds]
    if not sheet.is_whole:
        # A row that could not be read may be the one that seems to be missing.
        unread = rows[~sheet.is_sound]
        if unread.empty or unread[places].replace("", np.nan).isna().any(axis=None):
            return []
        place = series_of(rows, places)
        rows = rows[~place.isin(place[unread.index])]
    gaps = []
    present = rows.drop_duplicates(keys)
    expected = list(product(*kinds.values()))
    is_short = present.groupby(places)["line"].transform("size") < len(expected)
    for _, group in present[is_short].groupby(places):
        found = set(group[list(kinds)].itertuples(index=False, name=None))
        gaps += [(group.iloc[0], places, " ".join(k)) for k in expected if k not in found]
    if "age_from" in rows and not set(DETAILS) & set(rows):
        reached = ages_reached(rows, keys)
        for index, row in rows[rows["age_from"] > reached + 1].head(LISTED_FAULTS).iterrows():
            gaps.append((row, keys, f"ages {reached[index] + 1:g} to {row['age_from'] - 1:g}"))
        oldest = rows.loc[rows.groupby(keys)["age_to"].idxmax()]
        for _, row in oldest[oldest["age_to"] < OPEN_AGE].head(LISTED_FAULTS).iterrows():
            gaps.append((row, keys, f"ages over {row['age_to']:g}"))
    remedy = "Add the row, with 0 if nobody is there; leave age_to blank in the open age group"
    return [
        Fault(
            sheet.name, f"a row is missing: {what}, of {_label(row, by)}", remedy, int(row["line"])
        )
        for row, by, what in gaps
    ]


def _label(row: pd.Series, keys: list[str]) -> str:
    return ", ".join(f"{key} {int(row[key]) if key == 'year' else row[key]}" for key in keys)


def _cut_at_open_age(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    keys = [name for name in rows if name not in ("age_from", "age_to", "line", "value")]
    if kind != "rate":
        return merge_ages(rows, keys, ["value"])
    alive = _CENTENARIAN_SURVIVAL ** (rows[["age_from", "age_to"]] + [0, 1] - OPEN_AGE)
    people = alive["age_from"] - alive["age_to"]
    weighted = rows.assign(people=people, events=rows["value"] * people)
    merged = merge_ages(weighted, keys, ["people", "events"])
    is_open = merged["age_to"] == OPEN_AGE
    return merged.assign(value=merged["value"].mask(is_open, merged["events"] / merged["people"]))
