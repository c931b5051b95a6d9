"""A file's year, its day, and whether its figures are observed or projected."""

import re
from collections import Counter
from datetime import date

from cohortes.diagnostics.notes import year_ranges
from cohortes.importing.labels import is_understood, split_words
from cohortes.importing.mapping.lines import ASSUMED
from cohortes.importing.options import IGNORED, OBSERVED, PARTS_OF_A_YEAR, PROJECTED
from cohortes.importing.periods import (
    NEW_YEAR,
    Day,
    Period,
    about_the_data,
    day_from,
    days_in,
    fraction_of,
    month_of,
    months_in,
    name_day,
    period_in,
)
from cohortes.importing.proposing.marks import propose_marks
from cohortes.importing.proposing.proposal import Proposal, labelling
from cohortes.importing.reading.dates import periods_of
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import folded, mention, mentions

_USUAL_DAYS = ((1, 1), (6, 30), (7, 1), (12, 31))
# A projection that starts this long ago has observed years before it, whatever its title.
_OLDEST_PROJECTION = 25


def propose_timing(proposal: Proposal) -> None:
    propose_marks(proposal)
    _propose_figures_by_labels(proposal)
    _propose_year(proposal)
    for column in proposal.mapping.columns("year", *PARTS_OF_A_YEAR):
        _propose_labels(proposal, column)
    periods = list(periods_of(proposal.cells, proposal.mapping)[1].values())
    if not periods:
        remedy = "Give --column NAME=year for the right column, or --year"
        raise proposal.inquiry.refusal("has no label that is a year or a date", remedy)
    is_stock = proposal.mapping.get("table") == STOCK
    (_propose_day_of_stocks if is_stock else _propose_year_of_flows)(proposal, periods)
    _propose_figures(proposal, {period.year for period in periods})


def _format_day(day: Day) -> str:
    return f"{day[0]:02}-{day[1]:02}"


def _propose_year(proposal: Proposal) -> None:
    if proposal.mapping.get("year") or any(re.search(r"\d", x) for x in proposal.listed("year")):
        return
    if period := period_in(proposal.measure):
        proposal.note("year", period.label, "its labels")
    elif period := period_in(proposal.cells.context):
        proposal.note("year", "title", f"the title's only year is {period.label}")
    else:
        hinted, today = period_in(folded(proposal.stem)), date.today().year
        answer = ["--year", str(min(hinted.year, today) if hinted else today - 1)]
        proposal.ask("does not say which year it is of", answer, remedy="Give --year, as in")


def _propose_labels(proposal: Proposal, column: str) -> None:
    role, unknown = proposal.mapping.role(column), []
    for label in (x for x in proposal.cells.listed(column) if not is_understood(role, x)):
        if mention("not_a_table", label) or "%" in label:
            proposal.note_label(column, label, IGNORED, "known words for something else")
        else:
            unknown.append(label)
    if unknown and len(unknown) == len(proposal.cells.listed(column)):
        cause = f"{unknown[0]!r} in {column!r} is no single {role} or date"
        remedy = (
            f"Say which it is, as in --label '{column}:LABEL=2020', or give the column another role"
        )
        raise proposal.inquiry.refusal(cause, remedy)
    if unknown:
        remedy = f"Say which it is, as in --label '{column}:LABEL=2020', or give"
        answer = labelling(column, dict.fromkeys(unknown, IGNORED))
        proposal.ask(
            f"{unknown[0]!r} in {column!r} is no single {role} or date", answer, remedy=remedy
        )


def _day_said(proposal: Proposal) -> tuple[Day | None, str]:
    """The day that the file gives for all its years, and where."""
    cells, mapping = proposal.cells, proposal.mapping
    headers = [x for x in map(split_words, proposal.columns) if mention("day", x)]
    headers += (
        [x for x in map(split_words, proposal.table.listed("columns 1")) if mention("day", x)][:1]
        if proposal.table
        else []
    )
    sources = {
        "its reference period": cells.day,
        "its labels": f"{proposal.measure}. {mapping.column('year')}",
        "the title": cells.context,
        "its headers": ". ".join(headers),
        "its notes": cells.notes,
        "the file's name": proposal.stem,
    }
    for where, text in sources.items():
        # Notes date many things. The day of every year's stock comes with no year.
        sentences = [x for x in about_the_data(text) if where != "its notes" or not period_in(x)]
        days = [day for sentence in sentences for day in days_in(sentence)]
        if where in ("its notes", "the file's name"):
            days = [day for day in days if day in _USUAL_DAYS]
        cause = f"{where} gives several days: {', '.join(map(name_day, days))}"
        if mention("mean", text) and mention("year_runs", text):
            days, cause = [(7, 1), NEW_YEAR], "holds means of years, and does not say when they end"
        if len(distinct := {fraction_of(day): day for day in days[::-1]}) > 1:
            proposal.ask(
                cause, *(["--date", _format_day(day)] for day in days if day in distinct.values())
            )
        if days:
            return days[0], where
    return None, ""


def _propose_day_of_stocks(proposal: Proposal, periods: list[Period]) -> None:
    mapping, frame = proposal.mapping, proposal.frame
    if not mapping.get("day") and all(period.day for period in periods):
        proposal.note("day", "labels", "its labels")
    said, where = (None, "") if mapping.get("day") else _day_said(proposal)
    # Notes and names date many things besides the end of a quarter.
    if said and not (periods[0].parts > 1 and where in ("its notes", "the file's name")):
        proposal.note("day", _format_day(said), where)
    if any(period.parts > 1 for period in periods):
        _propose_edge(proposal)
    if all(period.parts > 1 or period.day for period in periods):
        proposal.note("day", "labels", "its labels")
    elif not mapping.get("day") and any(x.spans for x in periods) and frame.day in (None, NEW_YEAR):
        remedy = "Give their day, as in"
        proposal.ask("has years such as 2021/22, and no day", ["--date", "07-01"], remedy=remedy)
    elif frame.day and frame.is_day_declared:
        proposal.note("day", _format_day(frame.day), "the data set's reference_date")
    else:
        proposal.note("day", _format_day(frame.day or NEW_YEAR), "the file gives no day", ASSUMED)


def _propose_edge(proposal: Proposal) -> None:
    """Offices count a quarter's or a month's people at its start, or at its end."""
    cells, day = proposal.cells, proposal.mapping.get("day")
    text = f"{cells.day}. {proposal.measure}. {cells.context}"
    if "-" in day and day_from(day)[1] not in range(2, 28):
        proposal.note(
            "counted_at", "start" if day_from(day)[1] == 1 else "end", f"its day is {day}"
        )
    elif edge := mention("counted_at", text):
        proposal.note("counted_at", edge, "its title or labels")
    elif not proposal.mapping.get("counted_at"):
        cause = "has quarters or months, and does not say at which end it counts the people"
        proposal.ask(cause, ["--set", "counted_at=start"], ["--set", "counted_at=end"])


def _propose_year_of_flows(proposal: Proposal, periods: list[Period]) -> None:
    mapping = proposal.mapping
    dates = Counter(period.year for period in set(periods) if period.day and not period.spans)
    is_inside = any(x.day and not x.spans and fraction_of(x.day) % 1 for x in periods)
    most = max(dates.values(), default=0)
    if (most > 1 or (is_inside and not mapping.get("day"))) and not mapping.get("period"):
        sizes = {"year": 1, "quarter": 4, "month": 12, "week": 53, "day": 366}
        names = [name for name, size in sizes.items() if most <= size]
        cause = "has dates within the year, and does not say how long each one's period is"
        proposal.ask(cause, *(["--set", f"period={name}"] for name in names))
    text = f"{proposal.measure}. {proposal.cells.context}. {mapping.column('year')}"
    runs = next((x for x in about_the_data(text) if mention("year_runs", x)), "")
    spans = [period for period in periods if period.spans]
    if not mapping.get("covers"):
        _ask_what_flows_cover(proposal, text, any(x.parts > 1 for x in periods) or most > 1)
    if mention("year_runs", runs) == "ending" and not spans:
        proposal.note("named_by", "end", f"the title: {runs[:70]}")
    if mapping.get("day"):
        return
    if spans and spans[0].day:
        proposal.note("day", "labels", "its labels")
    elif (runs or spans) and (day := _first_day(runs or text)):
        proposal.note("day", _format_day(day), "the title")
    elif spans and proposal.frame.day not in (None, NEW_YEAR):
        proposal.note(
            "day", _format_day(proposal.frame.day or NEW_YEAR), "the data set's reference_date"
        )
    elif spans or "fi" in folded(runs) or any(map(_is_shifted_year, about_the_data(text))):
        cause = "has years that do not start on 1 January, and does not say when"
        proposal.ask(cause, ["--date", "07-01"], remedy="Give their first day, as in")
    elif proposal.frame.day in (None, NEW_YEAR) or periods[0].parts > 1:
        proposal.note("day", _format_day(NEW_YEAR), "its labels")
    else:
        why = "the file does not say that its years start on the data set's day"
        proposal.note("day", _format_day(NEW_YEAR), why, ASSUMED)


def _ask_what_flows_cover(proposal: Proposal, text: str, has_parts: bool) -> None:
    """Running totals must not be added up, nor some months taken for a year."""
    for sentence in about_the_data(text):
        said, quoted = mentions("covers", sentence), repr(sentence.strip(". ")[:100])
        if has_parts and {"cumulative", "rolling"} & set(said):
            cause = f"says {quoted}, so each figure may include the earlier ones of its year"
            answers = (["--set", f"covers={x}"] for x in ("year_to_date", "period"))
            remedy = "If the last of a year is that year's total, or if each stands alone, give"
            proposal.ask(cause, *answers, remedy=remedy)
            return
        if not has_parts and ({"cumulative", "other"} & set(said) or _names_some_months(sentence)):
            cause = f"says {quoted}, so its figures may not be of one whole year each"
            remedy = "Download whole years or, if these are, give --set covers=period"
            raise proposal.inquiry.refusal(cause, remedy)


def _names_some_months(sentence: str) -> bool:
    """Not the ends of a whole year, nor the day on which ages or borders are taken."""
    months = months_in(sentence)
    if len(set(months)) > 1:
        return (months[-1] - months[0]) % 12 != 11 and not mention("year_runs", sentence)
    is_turn = set(days_in(sentence)) & {NEW_YEAR, (12, 31)}
    return bool(months) and not is_turn and not mention("year_runs", sentence)


def _is_shifted_year(sentence: str) -> bool:
    months = months_in(sentence)
    return bool(months) and months[0] - months[-1] == 1


def _first_day(text: str) -> Day | None:
    """`year ending June`, `July 1 to June 30`: the day that parts one year from the next."""
    if days := days_in(text):
        return days[0]
    month = next(filter(None, (month_of(word) for word in folded(text).split() if word[3:])), None)
    return (month, 30 if mention("year_runs", text) == "ending" else 1) if month else None


def _propose_figures_by_labels(proposal: Proposal) -> None:
    """Of a file that labels some figures as projected, the others are read unless it has none."""
    mapping, table = proposal.mapping, proposal.table
    marked = {
        column: {x for x, means in mapping.labels(column).items() if means == PROJECTED}
        for column in proposal.columns
    }
    if not table or mapping.get("figures") or not any(marked.values()):
        return
    if any(labels and labels == set(table.listed(x)) for x, labels in marked.items()):
        proposal.note("figures", PROJECTED, "its labels")
    elif mention("projected", table.context) and not mention("estimated", table.context):
        cause = "names a projection in its title, and labels only some figures as projected"
        answers = (["--set", f"figures={x}"] for x in (PROJECTED, OBSERVED))
        proposal.ask(cause, *answers, remedy="To read those, or the others, give")
    else:
        proposal.note("figures", OBSERVED, "its labels say which are projected")


def _propose_figures(proposal: Proposal, years: set[int]) -> None:
    today, last = date.today().year, proposal.mapping.get("last_year")
    text = f"{proposal.measure}. {proposal.cells.context}"
    future = {year for year in years if year > today}
    is_said = mention("projected", text) or (future and mention("projected", proposal.stem))
    is_mixed = mention("estimated", text) or min(years) < today - _OLDEST_PROJECTION
    table = proposal.table or proposal.cells
    has_variants = any(mention("variant", x) and table.listed(x)[1:] for x in proposal.columns)
    # A note may say that years or values are projected, where no label or flag says which.
    remarks = (
        x for name in proposal.mapping.columns(IGNORED) for x in proposal.cells.listed(name)[:1]
    )
    notes = ". ".join([table.notes, *remarks])
    is_noted = mention("projected", notes) and not table.facts["is_forecast"].any()
    if last:
        proposal.note("figures", "projected" if int(last) < min(years) else "observed", "last_year")
    elif proposal.mapping.get("figures"):
        return
    elif future == years or (is_said and not (is_mixed and len(years) > 1)):
        proposal.note(
            "figures", "projected", "its title or name" if is_said else "its years are to come"
        )
    elif is_said or is_noted or has_variants or len(future) >= len(years) / 2:
        cause = f"has the years {year_ranges(years)}, and does not say which are projected"
        answers = [
            ["--set", "figures=projected"],
            ["--last-year", str(max(years - future - {today} or years))],
        ]
        remedy = "If all are, or else with the last observed one, give options as in"
        proposal.ask(cause, *(answers[::-1] if is_mixed else answers), remedy=remedy)
        _propose_figures(proposal, years)
    elif future:
        why = f"the file runs to {max(years)}, and does not say which years are projected"
        proposal.note("figures", "observed", why, ASSUMED)
    else:
        proposal.note("figures", "observed", "its years are past, and it names no projection")
