"""One office's file, understood as rows of one table."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from cohortes.faults import Fault, InputError
from cohortes.importing.blocks import AXES
from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.grids import SECTION
from cohortes.importing.geography import Geography, place_hint
from cohortes.importing.labels import OTHER, TOTAL, Period, category_of, period_in, period_of
from cohortes.importing.options import ImportOptions
from cohortes.importing.recognition import recognise
from cohortes.importing.tabulation import PLACES, tabulate
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import meaning


@dataclass(frozen=True)
class Understood:
    """`parts` are the rows of each grain, by the ending of their file's name."""

    table: str
    parts: dict[str, pd.DataFrame]
    origin: str | None = None
    told: list[str] = field(default_factory=list)


def understand(
    cells: Cells, name: str, options: ImportOptions, geography: Geography, origin: str | None
) -> Understood:
    """`origin` is the data set's kind of origin, if it has one yet."""
    told: list[str] = []
    found = recognise(cells, name, options, geography.places, told)
    rows, hint = found.rows, place_hint(found.title, name)
    if (rows["value"] < 0).any():
        line = int(rows["line"][rows["value"] < 0].iloc[0]) or None
        raise InputError(Fault(name, "has a negative value", "Give gross counts or rates", line))
    for axis in [axis for axis in AXES if axis in rows]:
        rows[axis] = _read(rows, axis, lambda label, role=axis: category_of(role, label), name)  # type: ignore[misc]
    if "origin" in rows:
        rows = _with_origin(rows, found.origin, origin, told)
    rows = _with_years(rows, found.table, found.title, options, name, told)
    rows = _with_regions(rows, hint, options, geography, name, told)
    rows = _one_value_each(rows, found.kind, name, told)
    grains = tabulate(rows, found.table, found.kind, geography, name, told)
    if not grains:
        raise InputError(
            Fault(name, "has no year and region with all its values", "Download it whole")
        )
    if (found.table, found.kind) == ("births", "rate"):
        grains = {grain: _last_mothers_closed(part) for grain, part in grains.items()}
    geography.add(
        (c for part in grains.values() for p in PLACES if p in part for c in part[p].unique()), name
    )
    finest = max(grains, key=len)
    parts = {
        "" if g == finest else "_by_" + ("_".join(g) or "region"): rows
        for g, rows in grains.items()
    }
    has_origin = any("origin" in grain for grain in grains)
    return Understood(found.table, parts, found.origin if has_origin else None, told)


def _last_mothers_closed(rates: pd.DataFrame) -> pd.DataFrame:
    """Offices divide the births at 50 and over by the women of 50 to 54, not by all older ones."""
    if "age_to" not in rates:
        return rates
    is_open = rates["age_to"].isna() & (rates["age_from"] >= 40)
    return rates.assign(age_to=rates["age_to"].mask(is_open, rates["age_from"] + 4))


def _read(rows: pd.DataFrame, role: str, reader: Callable[[str], Any], name: str) -> pd.Series:
    readings = {label: reader(label) for label in rows[role].unique()}
    for label in [label for label, reading in readings.items() if reading is None][:1]:
        line = int(rows["line"][rows[role] == label].iloc[0]) or None
        remedy = "Correct it, or give its column another role with --column"
        raise InputError(Fault(name, f"{label!r} is not a known {role}", remedy, line))
    return rows[role].map(readings)


def _with_origin(
    rows: pd.DataFrame, own: str | None, wanted: str | None, told: list[str]
) -> pd.DataFrame:
    if (rows["origin"] == OTHER).any():
        told.append("single countries are left out: foreigners are the total less natives")
        rows = rows[rows["origin"] != OTHER]
    if own and wanted and own != wanted and (rows["origin"] != TOTAL).any():
        told.append(f"the split by {own} is left out: the data set's origin is {wanted}")
        has_totals = (rows["origin"] == TOTAL).any()
        rows = rows[rows["origin"] == TOTAL] if has_totals else rows.assign(piece=rows["origin"])
        return rows.drop(columns="origin")
    return rows


def _with_years(
    rows: pd.DataFrame, table: str, title: str, options: ImportOptions, name: str, told: list[str]
) -> pd.DataFrame:
    if "year" in rows:
        periods = _read(rows, "year", period_of, name)
    elif period := Period(options.year) if options.year else period_in(title):
        periods = pd.Series([period] * len(rows), rows.index)
    else:
        raise InputError(Fault(name, "does not say which year it is of", "Give --year"))
    distinct = periods.unique()
    if table == STOCK:
        years = {period: period.stock_year for period in distinct}
        if None in years.values():
            told.append("stocks of other dates than 1 January are left out")
        return rows.assign(year=periods.map(years)).dropna(subset="year").astype({"year": int})
    # A year's events are its own figure if it has one, or else the sum of all its parts.
    whole = {p.year for p in distinct if p.parts == 1}
    parts = {
        year: {(p.part, p.parts) for p in distinct if p.year == year}
        for year in {p.year for p in distinct} - whole
    }
    summed = {year for year, own in parts.items() if len(own) == max(own)[1]}
    if parts:
        told.append("parts of a year are added up where all are there, and otherwise left out")
    is_kept = periods.map(
        {p: (p.parts == 1 or p.year in summed) and not p.is_superseded for p in distinct}
    )
    rows = rows.assign(
        year=periods.map({p: p.year for p in distinct}),
        period=periods.map({p: str(p) for p in distinct}),
    )
    return rows[is_kept.astype(bool)]


def _with_regions(
    rows: pd.DataFrame,
    hint: str,
    options: ImportOptions,
    geography: Geography,
    name: str,
    told: list[str],
) -> pd.DataFrame:
    places = [place for place in PLACES if place in rows]
    if not places:
        whole = geography.whole((), hint, options.region)
        told.append(f"it names no region, and is taken to be of {whole}")
        return rows.assign(region=whole)
    if SECTION in rows:
        sections = rows.pop(SECTION)
        unplaced = [
            s for s in sections.unique() if meaning("district", s) or meaning("municipality", s)
        ]
        if unplaced and len(unplaced) < sections.nunique():
            told.append(f"left out, as it does not say what they belong to: {', '.join(unplaced)}")
            rows = rows[~sections.isin(unplaced)]
    codes = geography.match(
        (x for p in places for x in rows[p].unique()), hint, options.region, name, told
    )
    for place in places:
        pieces = {label: label if geography.is_part(label) else "" for label in codes}
        rows = rows.assign(
            **{f"{place}_piece": rows[place].map(pieces), place: rows[place].map(codes)}
        )
    return rows.dropna(subset=places)


def _one_value_each(rows: pd.DataFrame, kind: str, name: str, told: list[str]) -> pd.DataFrame:
    """Islands, cohorts and parts of a year add up. Any other repeat must be the same figure."""
    keys = [column for column in ("year", *PLACES, *AXES) if column in rows]
    pieces = [column for column in rows if column not in (*keys, "value", "line")]
    rows = rows.drop_duplicates([*keys, *pieces, "value"])
    for line in rows["line"][rows.duplicated([*keys, *pieces])][:1]:
        remedy = "Remove one of the two, or tell their columns apart with --column or --keep"
        raise InputError(
            Fault(name, "gives two values for the same people", remedy, int(line) or None)
        )
    if not rows.duplicated(keys).any():
        return rows
    for place in [column for column in pieces if column.endswith("_piece")]:
        # Where a region has a figure of its own, its islands' would count it twice.
        has_own = (rows[place] == "").groupby([rows[key] for key in keys]).transform("any")
        rows = rows[(rows[place] == "") | ~has_own]
    if kind == "rate":
        told.append("rates of parts of a region or a year cannot be added, and are left out")
        return rows[~rows.duplicated(keys, keep=False)]
    told.append("islands, cohorts or parts of a year are added up")
    return rows.groupby(keys, as_index=False)["value"].sum(skipna=False)
