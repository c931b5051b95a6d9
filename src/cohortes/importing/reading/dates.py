"""A file's periods, on the data set's own calendar."""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from cohortes.diagnostics.notes import year_ranges
from cohortes.importing.formats.cells import (
    Cells,
    constant,
    distinct,
    each,
    keys_of,
    labels_at,
)
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import is_blank_or_total
from cohortes.importing.mapping.lines import FileMapping, Key
from cohortes.importing.options import AXES, PARTS_OF_A_YEAR, PLACES
from cohortes.importing.periods import (
    DAYS,
    NEW_YEAR,
    Day,
    Period,
    day_from,
    fraction_of,
    name_day,
    part_of_a_year,
    period_in,
    period_of,
)
from cohortes.importing.reading.columns import TO_GET_PROJECTION, combinations, labels_of
from cohortes.importing.reading.ledger import Ledger
from cohortes.inputs.observations import STOCK

PERIOD = "(period)"
Periods = dict[str, Period]


@dataclass(frozen=True)
class Dated:
    """`cells` have a year. The file's day falls a share `lag` of a year after the data set's."""

    cells: Cells
    day: Day
    lag: float
    is_at_year_end: bool
    wording: str
    changes_of_territory: dict[int, float]


def periods_of(cells: Cells, mapping: FileMapping) -> tuple[pd.Series, Periods]:
    """Each row's label of time, and the periods of those labels that name one."""
    years, size = labels_of(cells, mapping, "year"), len(cells.facts)
    if years is None or all(map(is_blank_or_total, distinct(years))):
        stated = mapping.get("year")
        period = period_in(cells.context) if stated == "title" else period_of(stated)
        if not period:
            cause = "the title gives no single year" if stated == "title" else "no year is given"
            raise mapping.fault(("year",), cause, "Give --year, or name the column of years")
        years = constant(period.label, size)
    has_months = any((found := period_of(x)) and found.parts == 12 for x in distinct(years))
    periods = {x: found for x in distinct(years) if (found := period_of(x, has_months))}
    if parts := (PARTS_OF_A_YEAR | {"day": DAYS}).get(mapping.get("period")):
        periods = {x: found.as_part(parts) if found.day else found for x, found in periods.items()}
    role = next((role for role in reversed(PARTS_OF_A_YEAR) if mapping.column(role)), "")
    if (within := labels_of(cells, mapping, role) if role else None) is None:
        return years, periods
    rows, keys = combinations([years, within])
    labels, parted = [], {}
    for year, part in rows:
        labels.append(year if is_blank_or_total(part) or year not in periods else f"{year} {part}")
        if year in periods and is_blank_or_total(part):
            parted[year] = periods[year]
        elif year in periods and (number := part_of_a_year(part, PARTS_OF_A_YEAR[role])):
            parted[labels[-1]] = Period(periods[year].year, None, number, PARTS_OF_A_YEAR[role])
    return labels_at(labels, keys), parted


class Calendar:
    """`day` is the data set's reference date, or None while it is free to take the file's."""

    def __init__(self, mapping: FileMapping, day: Day | None, ledger: Ledger, inquiry: Inquiry):
        self._mapping, self._day, self._ledger, self._inquiry = mapping, day, ledger, inquiry
        self._is_stock = mapping.get("table") == STOCK
        self._stated = day_from(text) if "-" in (text := mapping.get("day")) else None
        column = mapping.column("year")
        self._key: Key = ("columns", column, "role") if column else ("year",)

    def assign_years(self, cells: Cells) -> Dated:
        labels, periods = periods_of(cells, self._mapping)
        for label in (x for x in distinct(labels) if x not in periods and not is_blank_or_total(x)):
            remedy = "Under `labels`, give its year or `ignore`"
            raise self._mapping.fault(self._key, f"{label!r} is no single year or date", remedy)
        self._cells = cells.with_labels({PERIOD: labels})
        self._keep(periods, self._key, "of no one year")
        before = {label for label, period in periods.items() if period.is_superseded}
        changes = self._changes_of_territory(
            {label: periods[label].year for label in before}, periods
        )
        periods = {label: period for label, period in periods.items() if label not in before}
        self._keep(periods, self._key, "before a change of territory")
        times, day, wording = (self._stock_times if self._is_stock else self._flow_times)(periods)
        target = self._day or (NEW_YEAR if fraction_of(day) % 1 == 0 else day)
        if not self._is_stock and not self._day and target[1] > 27:
            target = (target[0] + 1, 1)
        if self._mapping.get("figures") != "projected":
            times = self._keep_observed(times, periods)
        offsets = {label: round(time - fraction_of(target), 6) for label, time in times.items()}
        years = {label: math.floor(offset) for label, offset in offsets.items()}
        if lag := next(iter(offsets.values()), 0) % 1:
            lag = self._lag(lag, years, day, target)
        found = each(self._cells.labels[PERIOD], years.__getitem__).astype(np.int16)
        cells = replace(self._cells, facts=self._cells.facts.assign(year=found))
        return Dated(cells, target, lag, fraction_of(day) == 1, wording, changes)

    def _keep(self, labels: Collection[str], key: Key, why: str) -> None:
        self._drop(~each(self._cells.labels[PERIOD], labels.__contains__), key, why)

    def _drop(self, is_dropped: np.ndarray | pd.Series, key: Key, why: str) -> None:
        if is_dropped.all():
            remedy = "Download whole years of estimates or, for a projection, give --set figures="
            raise self._inquiry.refusal(f"has only figures {why}", f"{remedy}projected")
        self._cells = self._ledger.without(self._cells, is_dropped, key, why)

    def _changes_of_territory(self, before: dict[str, int], periods: Periods) -> dict[int, float]:
        """For each year with a stock before and after such a change, the people that it adds."""
        changes = {}
        for label, year in before.items():
            after = [x for x, period in periods.items() if period.year == year and x not in before]
            old, new = (self._everyone(labels) for labels in ([label], after))
            changes[year] = new - old
        return changes

    def _everyone(self, labels: list[str]) -> float:
        """The sum of a period's totals or, for a dimension that has none, of its parts."""
        cells = self._cells.where(self._cells.labels[PERIOD].isin(labels))
        for column in self._mapping.columns(*AXES, *PLACES):
            if (is_total := each(cells.labels[column], is_blank_or_total)).any():
                cells = cells.where(is_total)
        return float(np.nansum(cells.values))

    def _stock_times(self, periods: Periods) -> tuple[dict[str, float], Day, str]:
        """The moment of each label that is kept, in years, and the day on which they fall."""
        counted_at, days = self._mapping.get("counted_at"), dict[str, Day]()
        has_one_day = len({period.day for period in periods.values()}) == 1
        for label, period in periods.items():
            if period.parts > 1:
                day = period.edge(counted_at == "end") if counted_at else None
            else:
                day = (self._stated if has_one_day else None) or period.day or self._stated
            if not day:
                key = "counted_at" if period.parts > 1 else "day"
                raise self._mapping.fault((key,), f"{label!r} has no day", f"Give `{key}`")
            days[label] = day
        counts = Counter(fraction_of(day) % 1 for day in days.values())
        wanted = [fraction_of(day) % 1 for day in (self._day, self._stated, NEW_YEAR) if day]
        taken = next((x for x in wanted if x in counts), counts.most_common(1)[0][0])
        kept = {label: day for label, day in days.items() if fraction_of(day) % 1 == taken}
        times = {label: periods[label].year + fraction_of(day) for label, day in kept.items()}
        self._keep(times, ("day",), "on other days of the year")
        day = next(iter(kept.values()))
        is_next = fraction_of(day) == 1 and self._day != day
        return times, day, name_day(day) + (" (the next year's 1 January)" if is_next else "")

    def _flow_times(self, periods: Periods) -> tuple[dict[str, float], Day, str]:
        """The start of each label's year."""
        if self._mapping.get("covers") == "year_to_date":
            ends = {x: p.year for x, p in periods.items() if 1 < p.part == p.parts_needed}
            lacking = year_ranges({p.year for p in periods.values()} - set(ends.values()))
            why = "of the year so far" + (f", with no end for {lacking}" if lacking else "")
            self._keep(ends, ("covers",), why)
            return dict(ends), NEW_YEAR, "calendar years, each as it stands at its end"
        if any(period.parts > 1 for period in periods.values()):
            self._keep_complete_years(periods)
            periods = {label: periods[label] for label in self._cells.listed(PERIOD)}
        day = self._stated or next((x.day for x in periods.values() if x.spans and x.day), NEW_YEAR)
        if fraction_of(day) % 1 == 0 or any(period.parts > 1 for period in periods.values()):
            return {x: period.year for x, period in periods.items()}, NEW_YEAR, "calendar years"
        is_named_by_end = self._mapping.get("named_by") == "end"
        times = {
            label: period.year - (is_named_by_end and not period.spans) + fraction_of(day)
            for label, period in periods.items()
        }
        start = (day[0] + 1, 1) if day[1] > 27 else day
        shift = " (each under the year before the file's)" if is_named_by_end else ""
        return times, day, f"years that start on {name_day(start)}{shift}"

    def _keep_complete_years(self, periods: Periods) -> None:
        """A region's year is its own figure, or the sum of all its quarters, months or weeks."""
        # A table of weeks has a blank 53rd in the years that lack one.
        is_extra = each(
            self._cells.labels[PERIOD], lambda x: periods[x].part > periods[x].parts_needed
        )
        self._cells = cells = self._cells.where(~(is_extra & np.isnan(self._cells.values)))
        places = keys_of((cells.facts[x] for x in PLACES if x in cells.facts), len(cells.facts))
        rows = pd.DataFrame({"place": places})
        for name in ("year", "parts", "part", "parts_needed"):
            numbers = {label: getattr(period, name) for label, period in periods.items()}
            rows[name] = each(cells.labels[PERIOD], numbers.__getitem__)
        has_value = cells.facts[["value", "guess"]].notna().any(axis=1)
        rows["given"] = rows["part"].where(has_value)
        held = rows.groupby(["place", "year", "parts"])["given"].transform("nunique")
        # A total that only some months make up is of the year so far.
        is_short, by_year = held < rows["parts_needed"], [rows["place"], rows["year"]]
        so_far, stated = (
            cells.facts["value"].abs().where(is_so).groupby(by_year).transform("sum")
            for is_so in (is_short, rows["parts"] == 1)
        )
        is_short |= (rows["parts"] == 1) & (so_far > 0) & np.isclose(so_far, stated, rtol=1e-3)
        rows["whole"] = rows["parts"].where(~is_short)
        widest = rows.groupby(["place", "year"])["whole"].transform("min")
        lacking = year_ranges(set(rows["year"][widest.isna() & has_value]))
        self._drop(widest.isna(), self._key, f"of incomplete years ({lacking})")
        is_finer = (rows["parts"] != widest)[widest.notna()]
        self._drop(is_finer, self._key, "of parts of a year that is also given whole")

    def _keep_observed(self, times: dict[str, float], periods: Periods) -> dict[str, float]:
        today, last = date.today(), self._mapping.get("last_year")
        now = today.year + today.timetuple().tm_yday / 366 - (0 if self._is_stock else 0.5)
        kept = {
            label: time
            for label, time in times.items()
            if (periods[label].year <= int(last) if last else time <= now)
        }
        years = year_ranges({periods[label].year for label in times.keys() - kept.keys()})
        key, why = (
            (("last_year",), "after the last year") if last else (("figures",), "in the future")
        )
        self._keep(kept, key, f"{why} ({years})")
        is_forecast = self._cells.facts["is_forecast"]
        how = "" if is_forecast.all() else f"; {TO_GET_PROJECTION}"
        self._drop(is_forecast, ("figures",), f"marked as forecasts{how}")
        return {label: kept[label] for label in self._cells.listed(PERIOD)}

    def _lag(self, lag: float, years: dict[str, int], day: Day, target: Day) -> float:
        held = set(years.values())
        if joined := {x: lag for x, year in years.items() if held & {year - 1, year + 1}}:
            self._keep(joined, ("day",), "of years with no neighbour to interpolate to")
            how = "the mean of" if lag == 0.5 else "interpolated between"
            self._inquiry.tell(f"the data set is on {name_day(target)}: each year is {how} two")
            return lag
        cause = f"is on {name_day(day)} and the data set on {name_day(target)}"
        cause += ", with no years to join"
        remedy = "Add the next year to it or, to take it as of the data set's day, give"
        self._inquiry.ask(cause, ["--date", f"{target[0]:02}-{target[1]:02}"], remedy=remedy)
        return 0


def on_the_day(rows: pd.DataFrame, lag: float) -> pd.DataFrame:
    """Figures that fall `lag` after each year's day, moved onto the next year's."""
    value, keys = rows.columns[-1], list(rows.columns[:-1])
    both = rows.merge(rows.assign(year=rows["year"] + 1), on=keys, suffixes=("", " before"))
    both[value] = np.round(lag * both[f"{value} before"] + (1 - lag) * both[value], 10)
    return both[list(rows)]
