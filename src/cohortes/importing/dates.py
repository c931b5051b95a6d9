"""A file's periods, on the data set's own calendar."""

import math
from collections import Counter
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.demography.cube import Ints
from cohortes.diagnostics.notes import year_ranges
from cohortes.importing.formats.cells import each
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.options import IGNORED
from cohortes.importing.periods import (
    NEW_YEAR,
    Day,
    Period,
    about_the_data,
    day_from,
    days_in,
    fraction_of,
    month_of,
    period_in,
    period_of,
    spelled,
)
from cohortes.importing.recognition import Recognised
from cohortes.importing.subjects import Subject
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import folded, is_total, mention

_USUAL_DAYS = ((1, 1), (6, 30), (7, 1), (12, 31))
# A projection that starts this long ago has observed years before it, whatever its title.
_OLDEST_PROJECTION = 25


@dataclass(frozen=True)
class Dated:
    """Each row's year. The file's day falls a share `lag` of a year after the data set's `day`."""

    found: Recognised
    years: Ints
    day: Day
    lag: float
    is_projection: bool


def dated(subject: Subject, found: Recognised, own_day: Day | None, inquiry: Inquiry) -> Dated:
    """`own_day` is the data set's reference date, or None while it is free to take the file's."""
    found = _with_years(subject, found, inquiry)
    column = found.column("year") or ""
    periods = _periods(found.labels(column), column, inquiry)
    place = _stock_times if subject.table == STOCK else _flow_times
    times, day = place(periods, subject, own_day, inquiry)
    if not times:
        raise inquiry.refusal("has no whole year", "Download it again, with every part of a year")
    target = own_day or (NEW_YEAR if fraction_of(day) % 1 == 0 else day)
    if subject.table != STOCK and target == day and not own_day and day[1] > 27:
        target = (day[0] + 1, 1)
    offsets = {label: round(time - fraction_of(target), 6) for label, time in times.items()}
    years = {label: math.floor(offset) for label, offset in offsets.items()}
    lag = _lag(next(iter(offsets.values())) % 1, set(years.values()), day, target, inquiry)
    is_projection = _is_projection(subject, set(years.values()), inquiry)
    if not is_projection:
        years = _observed(years, times, subject.table, inquiry)
        if found.cells.facts["is_forecast"].any():
            inquiry.tell("figures that are marked as forecasts are left out")
            found = found.where(~found.cells.facts["is_forecast"])
    found = found.where(each(found.cells.labels[column], years.__contains__))
    if found.cells.facts.empty:
        raise inquiry.refusal("has no observed year", "Download the office's estimates instead")
    own_years = each(found.cells.labels[column], years.__getitem__)
    return Dated(found, own_years, target, lag, is_projection)


def _with_years(subject: Subject, found: Recognised, inquiry: Inquiry) -> Recognised:
    if any(period_of(label) for label in found.labels(found.column("year"))):
        return found
    stated = inquiry.options.fixed.get("year") or inquiry.options.year
    period = period_in(subject.measure) or period_in(subject.context)
    if not stated and not period:
        hinted = period_in(folded(Path(inquiry.name).stem))
        stated = min(hinted.year, date.today().year) if hinted else date.today().year - 1
        answer = ["--year", str(stated)]
        inquiry.ask("does not say which year it is of", answer, remedy="Give --year, as in")
    if not stated and period:
        stated = f"{period.year}/{period.year + 1}" if period.spans else period.year
    return found.with_constant("year", str(stated))


def _periods(labels: list[str], column: str, inquiry: Inquiry) -> dict[str, Period]:
    has_months = any((p := period_of(x)) and p.parts == 12 for x in labels)
    periods = {x: p for x in labels if (p := period_of(x, has_months))}
    unknown = [x for x in labels if x not in periods and x and not is_total(x)]
    if derived := [x for x in unknown if not any(map(str.isdigit, x)) or mention("not_a_table", x)]:
        inquiry.tell(f"not read, as no year: {', '.join(derived[:6])}")
    if unknown := [x for x in unknown if x not in derived]:
        answer = [word for x in unknown for word in ("--label", f"{column}:{x}={IGNORED}")]
        hint = f"Say which it is, as in --label '{column}:LABEL=2020', or"
        inquiry.ask(f"{unknown[0]!r} in {column!r} is no single year or date", answer, hint=hint)
    return periods


def _day_said(subject: Subject, inquiry: Inquiry) -> tuple[Day | None, str]:
    """The day that the user or the file gives for all its years, and where."""
    if inquiry.options.date:
        return day_from(inquiry.options.date), "--date"
    cells = subject.found.cells
    sources = {
        "its reference period": cells.day,
        "its labels": f"{subject.measure}. {subject.found.column('year') or ''}",
        "the title": subject.context,
        "its notes": cells.notes,
        "the file's name": Path(inquiry.name).stem,
    }
    for where, text in sources.items():
        sentences = about_the_data(text)
        if where == "its notes":
            # Notes date many things. The day of every year's stock comes with no year.
            sentences = [s for s in sentences if not period_in(s)]
        days = [day for sentence in sentences for day in days_in(sentence)]
        if where in ("its notes", "the file's name"):
            days = [day for day in days if day in _USUAL_DAYS]
        if len(distinct := {fraction_of(day): day for day in reversed(days)}) > 1:
            answers = (["--date", f"{m:02}-{d:02}"] for m, d in distinct.values())
            inquiry.ask(f"{where} gives several days: {', '.join(map(spelled, days))}", *answers)
        if days:
            return days[0], where
    return None, ""


def _stock_times(
    periods: dict[str, Period], subject: Subject, own_day: Day | None, inquiry: Inquiry
) -> tuple[dict[str, float], Day]:
    """The moment of each label that is kept, in years, and the day on which they fall."""
    are_dated = all(p.day for p in periods.values()) and not inquiry.options.date
    said, where = (None, "its labels") if are_dated else _day_said(subject, inquiry)
    days: dict[str, Day] = {}
    for label, period in periods.items():
        months = 12 // period.parts
        start, end = (period.part * months - months + 1, 1), (period.part * months, 31)
        if period.parts > 1:
            days[label], where = end if said == (12, 31) else start, "its labels"
        elif not period.is_superseded:
            own = None if where == "--date" else period.day
            days[label] = own or said or own_day or NEW_YEAR
    if any(p.spans for p in periods.values()) and not said and own_day in (None, NEW_YEAR):
        inquiry.ask(
            "has years such as 2021/22, and no day",
            ["--date", "07-01"],
            remedy="Give their day, as in",
        )
    counts = Counter(fraction_of(day) % 1 for day in days.values())
    wanted = fraction_of(own_day or NEW_YEAR) % 1
    taken = wanted if wanted in counts or not counts else counts.most_common(1)[0][0]
    kept = {label: day for label, day in days.items() if fraction_of(day) % 1 == taken}
    day = next(iter(kept.values()), NEW_YEAR)
    inquiry.tell(
        f"date: {spelled(day)}, "
        + (f"from {where}" if where else "as the data set's: the file gives no day, and --date can")
        + "; it is the next year's 1 January" * (fraction_of(day) == 1 and own_day != day)
        + "; stocks of other days are left out" * (len(kept) < len(days))
    )
    return {label: periods[label].year + fraction_of(day) for label, day in kept.items()}, day


def _flow_times(
    periods: dict[str, Period], subject: Subject, own_day: Day | None, inquiry: Inquiry
) -> tuple[dict[str, float], Day]:
    """The start of each label's year. A year is its own figure, or the sum of all its parts."""
    whole = {p.year for p in periods.values() if p.parts == 1}
    held = Counter((p.year, p.parts) for p in set(periods.values()) if p.year not in whole)
    summed = dict(sorted((key for key, count in held.items() if count == key[1]), reverse=True))
    if held:
        inquiry.tell("parts of a year are added up where all are there, and otherwise left out")
    kept = {
        label: p
        for label, p in periods.items()
        if not p.is_superseded and p.parts == summed.get(p.year, 1)
    }
    text = f"{subject.measure}. {subject.context}. {subject.found.column('year')}"
    runs = next((s for s in about_the_data(text) if mention("year_runs", s)), "")
    spans = [p for p in kept.values() if p.spans]
    day, where = NEW_YEAR, ""
    if inquiry.options.date:
        day, where = day_from(inquiry.options.date), "--date"
    elif spans and spans[0].day:
        day, where = spans[0].day, "its labels"
    elif (runs or spans) and (found := _first_day(runs or text)):
        day, where = found, "the title"
    elif spans and own_day not in (None, NEW_YEAR):
        day, where = own_day or day, "the data set"
    elif spans or (runs and "fi" in folded(runs)):
        cause = "has years that do not start on 1 January, and does not say when"
        inquiry.ask(cause, ["--date", "07-01"], remedy="Give their first day, as in")
    is_named_by_end = mention("year_runs", runs) == "ending" and not spans
    if fraction_of(day) % 1 == 0:
        inquiry.tell("date: calendar years")
        return {label: p.year for label, p in kept.items()}, NEW_YEAR
    start = (day[0] + 1, 1) if day[1] > 27 else day
    inquiry.tell(f"date: years from {spelled(start)}, named by their start, from {where}")
    return {x: p.year - is_named_by_end + fraction_of(day) for x, p in kept.items()}, day


def _first_day(text: str) -> Day | None:
    """`year ending June`, `July 1 to June 30`: the day that parts one year from the next."""
    if days := days_in(text):
        return days[0]
    month = next(filter(None, (month_of(w) for w in folded(text).split() if w[3:])), None)
    return (month, 30 if mention("year_runs", text) == "ending" else 1) if month else None


def _lag(lag: float, years: set[int], day: Day, target: Day, inquiry: Inquiry) -> float:
    if not lag:
        return 0
    if any(year + 1 in years for year in years):
        how = "the mean of" if lag == 0.5 else "interpolated between"
        inquiry.tell(f"the data set is on {spelled(target)}: each year is {how} two of the file's")
        return lag
    cause = f"is on {spelled(day)} and the data set on {spelled(target)}, with no two years to join"
    answer = ["--date", f"{target[0]:02}-{target[1]:02}"]
    inquiry.ask(
        cause, answer, hint="Add the next year to it or, to take it as of the data set's day,"
    )
    return 0


def _is_projection(subject: Subject, years: set[int], inquiry: Inquiry) -> bool:
    today, text = date.today().year, f"{subject.measure}. {subject.context}"
    text += f". {Path(inquiry.name).stem}" * (max(years) > today)
    if inquiry.options.last_year is not None:
        return inquiry.options.last_year < min(years)
    if not mention("projected", text):
        return min(years) > today
    if len(years) > 1 and (mention("estimated", text) or min(years) < today - _OLDEST_PROJECTION):
        answer = ["--last-year", str(max(y for y in years if y < today or y == min(years)))]
        cause = "holds both observed and projected years, and does not say which"
        inquiry.ask(cause, answer, remedy="Give the last observed one, as in")
        return False
    return True


def _observed(
    years: dict[str, int], times: dict[str, float], table: str, inquiry: Inquiry
) -> dict[str, int]:
    today, last = date.today(), inquiry.options.last_year
    now = today.year + today.timetuple().tm_yday / 366
    # The user names the year as the file does.
    named = {label: (period_of(label) or Period(0)).year for label in years}
    left = [
        x for x in years if (named[x] > last if last else times[x] + (table != STOCK) / 2 > now)
    ]
    if left:
        why = (
            "after --last-year"
            if last
            else "in the future; if earlier ones are projected too, give --last-year"
        )
        inquiry.tell(f"{year_ranges({named[x] for x in left})} are left out, as {why}")
    return {label: year for label, year in years.items() if label not in left}


def on_the_day(rows: pd.DataFrame, lag: float) -> pd.DataFrame:
    """Figures that fall `lag` after each year's day, moved onto the next year's."""
    value, keys = rows.columns[-1], list(rows.columns[:-1])
    both = rows.merge(rows.assign(year=rows["year"] + 1), on=keys, suffixes=("", " before"))
    both[value] = np.round(lag * both[f"{value} before"] + (1 - lag) * both[value], 10)
    return both[list(rows)]
