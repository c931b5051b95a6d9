"""How a file's numbers are written, and what they are in."""

import numpy as np

from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.source import PACKED_HEADER
from cohortes.importing.labels import is_blank_or_total
from cohortes.importing.mapping.lines import ASSUMED
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.units import RATE, kind_and_factor, unit_of
from cohortes.inputs.numbers import read_numbers
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import mention

_LONGEST_NOTE = 60
# Were a yearly total in thousands, it would be beyond any country's.
_MOST_IN_THOUSANDS = {STOCK: 2e6}
_MOST_EVENTS_IN_THOUSANDS = 3e4


def propose_decimal(proposal: Proposal, cells: Cells) -> None:
    """A file whose numbers read alike with either mark needs no line."""
    used = np.flatnonzero(np.bincount(cells.facts["text"]))
    point, comma = cells.texts.readings[:, used]
    differing = used[(point != comma) & cells.texts.is_figure[used]]
    if proposal.mapping.get("decimal") or not len(differing):
        return
    telling = {
        "point": used[np.isnan(comma) & (point == point)],
        "comma": used[np.isnan(point) & (comma == comma)],
    }
    mark = max(telling, key=lambda mark: len(telling[mark]))
    text, separator = proposal.source.sheets.get(cells.sheet), proposal.mapping.get("separator")
    if len(telling[mark]):
        proposal.note(
            "decimal", mark, f"{cells.texts.written[telling[mark][0]].strip()} has no other reading"
        )
        return
    if separator == "spaces" or (isinstance(text, str) and PACKED_HEADER.match(text)):
        proposal.note("decimal", "point", "the format has no other")
        return
    headings = (
        x
        for name in cells.labels
        if str(name).startswith("columns")
        for x in cells.listed(str(name))
    )
    unit = unit_of(f"{cells.context}. {proposal.stem}. {next(headings, '')}") or "1"
    stated, first = proposal.mapping.get("unit"), differing[0]
    example, readings = cells.texts.written[first].strip(), cells.texts.readings[:, first]
    figures = [f"{x:.0f}" for x in np.unique(point[point == comma])] + [example]
    figures += [cells.texts.written[x].strip().split(" ")[0] for x in differing]
    numbers = read_numbers(figures, are_counts=(stated or unit) == "1", delimiter=separator or ";")
    if (stated or unit) == "1" and not stated and numbers.is_doubtful.any():
        cause = f"{example!r} may mean thousands or decimals"
        remedy = f"If it is {readings.max():,.0f} people in whole numbers, or in thousands, give"
        proposal.ask(cause, ["--unit", "1"], ["--unit", "1000"], remedy=remedy)
    value = numbers.values[figures.index(example)]
    is_whole = (stated or unit) == "1" and value != readings.min()
    is_point = readings[0] == (readings.max() if is_whole else readings.min())
    why = "people are counted whole" if is_whole else "the figures are not whole people"
    proposal.note("decimal", "point" if is_point else "comma", f"{why}, as in {example}")


def propose_unit(proposal: Proposal) -> None:
    mapping, cells, table = proposal.mapping, proposal.cells, proposal.mapping.get("table")
    notes = (
        x for x in cells.notes.split(". ") if len(x) < _LONGEST_NOTE and mention("unit_header", x)
    )
    sources = {
        "its labels": proposal.measure,
        "its metadata": "persons" if mapping.get("separator") == "spaces" else cells.unit,
        "the title": cells.context,
        "its notes": ". ".join(notes),
        "the file's name": proposal.stem,
    }
    values = cells.values[~np.isnan(cells.values)]
    largest, is_fractional = np.abs(values).max(initial=0), (values % 1 > 0).sum() > len(values) / 2
    # A title may also speak of columns that are not read.
    limits = {"weight": 100.5, RATE: 1e5 if table == "deaths" else 1000, "count": np.inf}
    said = [(unit, where) for where, text in sources.items() if (unit := unit_of(text))]
    said = [(unit, where) for unit, where in said if largest <= limits[kind_and_factor(unit)[0]]]
    said.sort(
        key=lambda pair: (pair[0] == "1", pair[0] == RATE and any("per" in x for x, _ in said))
    )
    unit, where = next(iter(said), ("", ""))
    kind = kind_and_factor(unit)[0]
    if proposal.options.unit and kind != "count" and (kind, table) != (RATE, STOCK):
        # Of rates, --unit gives the number that they are per.
        per = max(proposal.options.unit, 1 / proposal.options.unit)
        del mapping.lines["unit",]
        proposal.note("unit", f"per {per:.15g}" if kind == RATE else unit, f"{where} and --unit")
    if mapping.get("unit"):
        return
    if (kind, table) == (RATE, STOCK):
        proposal.inquiry.questions.clear()
        cause = f"holds rates, by {where}, and a population is counts or shares"
        remedy = "Leave it out; if the figures are people, give --unit"
        raise proposal.inquiry.refusal(cause, remedy)
    if unit == RATE:
        _assume_rates(proposal)
    elif unit:
        proposal.note("unit", unit, where)
    elif is_fractional and table == "births" and largest < 400 and mapping.column("age"):
        answers = (
            ["--set", f"unit={x}"] for x in ("per 1000" if largest > 1 else RATE, "1000", "1")
        )
        proposal.ask("gives no unit, and its fractions may be rates", *answers)
    elif is_fractional and _may_be_thousands(values, len(proposal.listed("year")) or 1, table):
        cause = f"gives no unit, and has fractions such as {values[values % 1 > 0][0]:.10g}"
        proposal.ask(cause, ["--unit", "1000"], ["--unit", "1"])
    else:
        proposal.note("unit", "1", "the file gives no unit", ASSUMED)


def _may_be_thousands(values: np.ndarray, years: int, table: str) -> bool:
    is_small = values.sum() / years < _MOST_IN_THOUSANDS.get(table, _MOST_EVENTS_IN_THOUSANDS)
    return is_small and np.allclose(values * 1000, np.round(values * 1000), 0, 1e-4)


def _assume_rates(proposal: Proposal) -> None:
    """No woman has over one child a year, and no other rate passes 6."""
    cells, column = proposal.cells, proposal.mapping.column("age")
    totals = [label for label in cells.listed(column) if is_blank_or_total(label)]
    # The total of fertility rates is children per woman.
    values = cells.values[~cells.labels[column].isin(totals)] if column else cells.values
    is_large = np.nanmax(values, initial=0) > (
        1 if proposal.mapping.get("table") == "births" else 6
    )
    why = "the file does not say per how many, and their size suggests this"
    proposal.note("unit", "per 1000" if is_large else RATE, why, ASSUMED)
