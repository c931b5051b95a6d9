"""One office's file, understood as rows of a data set's tables."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.importing.blocks import AXES
from cohortes.importing.categories import categories_of
from cohortes.importing.countries import place_in
from cohortes.importing.dates import Dated, dated, on_the_day
from cohortes.importing.formats.cells import Cells, each
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import TOTAL, UNKNOWN, home_in
from cohortes.importing.options import SUMMED
from cohortes.importing.parts import with_parts
from cohortes.importing.periods import Day
from cohortes.importing.placing import NO_REGION
from cohortes.importing.recognition import Recognised, recognise
from cohortes.importing.regions import regions_of, with_ends
from cohortes.importing.subjects import AGE_RULE, Subject, subjects
from cohortes.importing.tabulation import PLACES, Tabulation
from cohortes.importing.units import Unit, settled
from cohortes.inputs.observations import NET, STOCK
from cohortes.inputs.words import is_total, mention

_LONGEST_NOTE = 60


@dataclass(frozen=True)
class Frame:
    """What the data set has settled so far: its regions, its kind of origin and its day."""

    geography: Geography
    origin: str | None
    day: Day | None


@dataclass(frozen=True)
class Understood:
    """`parts` are the rows of each grain, by the ending of their file's name."""

    table: str
    parts: dict[str, pd.DataFrame]
    origin: str | None
    day: Day
    unit: Unit
    is_projection: bool
    breaks: list[tuple[int, str]]
    told: list[str]


def understand(cells: Cells, inquiry: Inquiry, frame: Frame) -> list[Understood]:
    """Raises InputError with every question that the file leaves open."""
    inquiry.progress("Understanding", 0)
    found = recognise(cells, inquiry, frame.geography.places, frame.origin)
    readings = []
    for subject in sorted(subjects(found, inquiry), key=lambda subject: subject.table != STOCK):
        readings.append(_Reading(subject, replace(inquiry, told=list(inquiry.told)), frame))
        frame = replace(frame, day=readings[-1].dated.day)
    inquiry.close()
    understood = [own for reading in readings if (own := reading.tabulated())]
    inquiry.close()
    if not understood:
        cause = "has no year and region whose figures add up to a table"
        raise inquiry.refusal(cause, "Download it again with its totals, or with fewer gaps")
    return understood


class _Reading:
    """One table of a file. Making it asks whatever is open, and `tabulated` needs the answers."""

    def __init__(self, subject: Subject, inquiry: Inquiry, frame: Frame) -> None:
        self._subject, self._inquiry, self._geography = subject, inquiry, frame.geography
        found = with_ends(with_parts(subject, inquiry), subject.table, inquiry)
        self.dated: Dated = dated(subject, _without_cohort_totals(found), frame.day, inquiry)
        found = self.dated.found
        self._unit = self._settled_unit(found)
        cells, origins = found.cells, found.labels(found.column("origin"))
        about = ". ".join([subject.context, Path(inquiry.name).stem, cells.notes, *cells.labels])
        said = place_in(about) or home_in(origins)
        are_counts = self._unit.kind == "count"
        columns = regions_of(found, self.dated.years, are_counts, said, frame.geography, inquiry)
        home = {said or "", frame.geography.country or "", frame.geography.root or ""}
        home |= {place.name for place in frame.geography.own.values() if not place.parent}
        categories, self._origin = categories_of(found, subject, home, frame.origin, inquiry)
        self._rows = cells.facts.assign(year=self.dated.years, **columns, **categories)
        self._add_pieces(found)

    def _settled_unit(self, found: Recognised) -> Unit:
        subject, cells = self._subject, found.cells
        notes = (x for x in cells.notes.split(". ") if len(x) < _LONGEST_NOTE)
        sources = {
            "its labels": subject.measure,
            "its metadata": cells.unit,
            "the title": subject.context,
            "its notes": ". ".join(x for x in notes if mention("unit_header", x)),
            "the file's name": Path(self._inquiry.name).stem,
        }
        yearly = np.nansum(cells.values) / len(np.unique(self.dated.years))
        return settled(sources, subject.table, cells.values, yearly, self._inquiry)

    def _add_pieces(self, found: Recognised) -> None:
        """Labels that tell apart rows which add up to one cell."""
        labels, rows = found.cells.labels, self._rows
        for column in (*found.columns(SUMMED), *found.columns("birth_year")):
            rows[f"{column} share"] = labels[column]
        if self._subject.table != STOCK:
            rows["year piece"] = labels[found.column("year")]
        for axis in (axis for axis in AXES if axis in rows):
            is_share = rows[axis].isin([UNKNOWN, "foreign"]).to_numpy()
            rows[f"{axis} share"] = labels[found.column(axis)].cat.codes.where(is_share, -1)
        text = f"{self._subject.measure}. {self._subject.context}. {found.column('age')}"
        rows["is_reached"] = mention("age_rule", text) == "reached"
        if rule := found.column(AGE_RULE):
            rows["is_reached"] = each(labels[rule], lambda x: mention("age_rule", x) == "reached")
        if self._subject.table == STOCK and not rule:
            rows["is_reached"] = False

    def tabulated(self) -> Understood | None:
        table, inquiry = self._subject.table, self._inquiry
        rows = self._rows.dropna(subset=[c for c in (*PLACES, *AXES) if c in self._rows])
        del self._rows
        if table != NET and (rows["value"] < 0).any():
            line = int(rows["line"][rows["value"] < 0].iloc[0]) or None
            inquiry.ask(
                "has a negative value", ["--table", NET], line=line, hint="If it is a balance,"
            )
            return None
        unit = self._unit if self._unit.factor else _by_size(self._unit, rows, table)
        inquiry.tell(
            f"unit: {unit}, " + (f"from {unit.source}" if unit.source else "as no other is given")
        )
        breaks = _breaks(rows, self.dated.lag)
        rows = _one_value_each(_by_one_age_rule(rows), unit.kind, inquiry)
        tabulation = Tabulation(table, unit.kind, self.dated.found, self._geography, inquiry)
        parts = {}
        for ending, part in tabulation.parts(rows).items():
            if unit.factor != 1:
                part[unit.kind] = np.round(
                    part[unit.kind] * unit.factor, 12 if unit.kind == "rate" else 6
                )
            if len(part := on_the_day(part, self.dated.lag) if self.dated.lag else part):
                parts[ending] = part
        if not parts:
            return None
        codes = (
            c for part in parts.values() for p in PLACES if p in part for c in part[p].unique()
        )
        self._geography.add(codes, inquiry.name)
        origin = self._origin if any("origin" in part for part in parts.values()) else None
        is_projection, told = self.dated.is_projection, list(dict.fromkeys(inquiry.told))
        return Understood(table, parts, origin, self.dated.day, unit, is_projection, breaks, told)


def _without_cohort_totals(found: Recognised) -> Recognised:
    """Years of birth are added up, unless the file has done so."""
    for column in found.columns("birth_year"):
        if totals := [label for label in found.labels(column) if is_total(label)]:
            found = found.only(column, totals[0])
    return found


def _by_size(unit: Unit, rows: pd.DataFrame, table: str) -> Unit:
    """No woman has over one child a year, and no other rate passes 6."""
    # The total of fertility rates is children per woman.
    values = rows["value"][rows["age"] != TOTAL] if "age" in rows else rows["value"]
    is_per_thousand = values.max() > (1 if table == "births" else 6)
    return Unit(unit.kind, 0.001 if is_per_thousand else 1, "their size")


def _breaks(rows: pd.DataFrame, lag: float) -> list[tuple[int, str]]:
    """Of figures for everyone: a flag on one age alone is about its open group."""
    if "region" not in rows:
        return []
    flagged = rows[rows["is_break"] & (rows["region"] != NO_REGION)]
    if "age" in rows and (rows["age"] == TOTAL).any():
        flagged = flagged[flagged["age"] == TOTAL]
    pairs = flagged[["year", "region"]].drop_duplicates().to_numpy()
    return sorted((int(year) + bool(lag), region) for year, region in pairs)


def _by_one_age_rule(rows: pd.DataFrame) -> pd.DataFrame:
    """Ages at the event, or for want of them those reached in the year."""
    if rows["is_reached"].nunique() < 2:
        return rows
    is_detail = (rows["age"] != TOTAL) if "age" in rows else True
    places = [rows[column] for column in ("year", *PLACES) if column in rows]

    def has_any(is_so: pd.Series) -> pd.Series:
        return (is_so & rows["value"].notna()).groupby(places, observed=True).transform("any")

    takes_reached = ~has_any(~rows["is_reached"] & is_detail) & has_any(rows["is_reached"])
    return rows[rows["is_reached"] == takes_reached]


def _one_value_each(rows: pd.DataFrame, kind: str, inquiry: Inquiry) -> pd.DataFrame:
    """Every piece of a cell is needed, and a share may be blank. Other repeats must be equal."""
    keys = [column for column in ("year", *PLACES, *AXES) if column in rows]
    if not rows.duplicated(keys).any():
        return rows
    pieces, shares = ([c for c in rows if c.endswith(end)] for end in (" piece", " share"))
    every = [*keys, *pieces, *shares]
    rows = rows.drop_duplicates([*every, "value"])
    rows = rows[rows["value"].notna() | ~rows.duplicated(every, keep=False)]
    for line in rows["line"][rows.duplicated(every)][:1]:
        remedy = "Download it again with the column that tells them apart"
        if inquiry.options.columns:
            remedy = "If a column that you ignore tells them apart, give it =sum, or use --keep"
        raise inquiry.refusal("gives two values for the same people", remedy, int(line) or None)
    by_cell = [rows[key] for key in keys]
    for piece in (piece for piece in pieces if piece.removesuffix(" piece") in PLACES):
        # Where a region has a figure of its own, its islands' would count it twice.
        has_own = (rows[piece] == 0).groupby(by_cell, observed=True).transform("any")
        rows = rows[(rows[piece] == 0) | ~has_own]
        by_cell = [rows[key] for key in keys]
    if not (is_repeated := rows.duplicated(keys, keep=False)).any():
        return rows
    if kind == "rate":
        inquiry.tell("rates of parts of a region, a group or a year cannot be added: left out")
        return rows[~is_repeated]
    if pieces and rows[is_repeated].duplicated([*keys, *shares]).any():
        inquiry.tell("islands or parts of a year are added up")

    def summed(rows: pd.DataFrame, by: list[str], **how: int) -> pd.DataFrame:
        groups = rows.groupby(by, observed=True, sort=False)
        others = groups.agg({"guess": "max", "line": "first", "is_reached": "first"})
        return others.assign(value=groups["value"].sum(**how)).reset_index()

    return summed(summed(rows, [*keys, *pieces], min_count=1), keys, skipna=False)
