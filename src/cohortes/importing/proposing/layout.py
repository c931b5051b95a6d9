"""Which sheet holds the table, where its header is, and which columns hold labels or values."""

import re
from collections import Counter

import numpy as np

from cohortes.diagnostics.notes import listed
from cohortes.importing.formats.cells import Cells, Texts
from cohortes.importing.formats.grid import Grid
from cohortes.importing.formats.source import PACKED_HEADER, SPACED_HEADER
from cohortes.importing.labels import parts_of, role_in_header
from cohortes.importing.mapping.edits import column_edits
from cohortes.importing.mapping.lines import OTHERS, Line
from cohortes.importing.options import VALUE
from cohortes.importing.periods import period_of
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.reading.table import column_names, header_and_body, sheets_of
from cohortes.inputs.observations import TABLES
from cohortes.inputs.records import DELIMITERS
from cohortes.inputs.words import is_total, meaning, mention

VALUE_NAMES = ("count", "rate", "weight", "value", "persons")
_SAMPLE_ROWS = 2000
# In a cross-tabulation most cells of an outer label are blank, and mean "as above".
_LEAST_BLANK = 0.4


def propose_layout(proposal: Proposal) -> None:
    source, mapping = proposal.source, proposal.mapping
    if len(source.sheets) > 1 and not mapping.get("sheet"):
        _propose_sheets(proposal)
    sheet = sheets_of(source, mapping, proposal.inquiry)[0]
    if isinstance(text := source.sheets[sheet], str):
        proposal.note("separator", _separator_of(text), "it parts most lines alike")
    if isinstance(grid := source.table(sheet, mapping.get("separator")), Cells):
        return
    grid = grid.within(mapping.get("range"))
    if not mapping.get("header"):
        if not (lines := _header_lines(grid)):
            remedy = "Check that it is the table itself; if so, give --set header=LINE"
            raise proposal.inquiry.refusal("has no header over rows of numbers", remedy)
        at = grid.lines.tolist().index(int(lines[-1]))
        years = grid.texts.readings[0][grid.codes[at : at + 3, 0]]
        if grid.years[at : at + 3, 0].all() and np.ptp(years) <= 2:
            remedy = "Give --set header=none, and roles such as --column 'column A=year'"
            raise proposal.inquiry.refusal(
                "has a year where a header would be", remedy, int(lines[-1])
            )
        proposal.note("header", lines if lines[1:] else lines[0], "the last text above the numbers")
    _propose_columns(proposal, *header_and_body(grid, mapping))


def _propose_sheets(proposal: Proposal) -> None:
    layouts = {}
    for sheet, content in proposal.source.sheets.items():
        table = proposal.source.table(
            sheet, _separator_of(content) if isinstance(content, str) else ""
        )
        if isinstance(table, Cells):
            layouts[sheet] = tuple(map(str, table.labels))
        elif lines := _header_lines(table):
            layouts[sheet] = (*lines, table.row(table.lines.tolist().index(int(lines[-1])))[0])
    sheets = [sheet for sheet in layouts if not mention("about", sheet)] or list(layouts)
    if not sheets:
        remedy = "Check that it is the table itself; if so, give --sheet NAME --set header=LINE"
        raise proposal.inquiry.refusal("has no sheet with a header over rows of numbers", remedy)
    parts = [parts_of(sheet) for sheet in sheets]
    are_apart = len({(x.get("sex"), x.get("year")) for x in parts}) == len(sheets)
    is_one_table = len({x[""] for x in parts if len(x) > 1 or not is_total(x[""])}) <= 1
    if len(sheets) == 1:
        proposal.note("sheet", sheets[0], "the only one with a table")
    elif are_apart and is_one_table and len({layouts[sheet] for sheet in sheets}) == 1:
        proposal.note("sheet", sheets, "their names differ only by sex or year")
    else:
        proposal.ask("holds several tables", *(["--sheet", sheet] for sheet in sheets))
        proposal.inquiry.close()


def _separator_of(text: str) -> str:
    """The one that leaves the most rows with the same number of cells and a value among them."""
    if SPACED_HEADER.search(text[:2000]):
        return "spaces"
    lines = [re.sub(r'"[^"]*"', "0", line) for line in text[:200_000].split("\n")[:300]]

    def score(delimiter: str) -> float:
        rows = [row for x in lines if len(row := x.rstrip(delimiter + " ").split(delimiter)) > 1]
        texts = (Texts(row[:2] + row[-8:]) for row in rows)
        has_value = [(x.is_figure | x.is_blank).any() for x in texts]
        widths = Counter(len(row) for row, has in zip(rows, has_value, strict=True) if has)
        # Decimal commas look like separators too, so a comma wins only outright.
        return max(widths.values(), default=0) * (0.45 if delimiter == "," else 1)

    return ("\t" if PACKED_HEADER.match(text) else max(DELIMITERS, key=score)).replace("\t", "tab")


def _header_lines(grid: Grid) -> list[str]:
    """From the first row that names a column, is as wide as the data, or has a blank corner."""
    grid = grid.rows(slice(_SAMPLE_ROWS))
    widths = Counter(grid.filled[(grid.filled > 1) & grid.figures.any(axis=1)].tolist())
    for start in range(len(grid.lines) - 1 if widths else 0):
        usual = widths.most_common(1)[0][0]
        filled = grid.filled[start]
        (first, second, *_) = grid.row(start)
        # A title with a comma in it is not a row of two cells.
        is_prose = second[:1] == " " and " " in second.strip() and not second.strip()[0].isdigit()
        is_named = filled > 1 and meaning("column", first) not in (None, "source", "count")
        is_wide = filled >= max(usual - 1, 2) and not first.strip().endswith(":")
        last = np.flatnonzero(grid.figures[start + 1 : start + 50].any(axis=0)).max(initial=0)
        is_wide &= not is_prose and grid.codes[start, last:].any()
        if (
            is_named
            or is_wide
            or (not first and (filled > 1 or grid.words[start, last] or usual <= 2))
        ):
            end = start + 1
            while end < len(grid.lines) - 1 and _goes_on(grid, end):
                end += 1
            has_numbers = (grid.figures[end:].any(axis=1) & (grid.filled[end:] > 1)).any()
            return list(map(str, grid.lines[start:end])) if has_numbers else []
    return []


def _goes_on(grid: Grid, index: int) -> bool:
    """A further row of the header holds years, ages or words where the numbers will be."""
    first, figures = grid.row(index)[0].strip(), grid.figures[index]
    if grid.filled[index] == 1:
        return not first and grid.codes.shape[1] == 2
    if not figures.any():
        has_numbers = grid.figures[index + 1 : index + 50].any(axis=0)
        is_over = grid.words[index] & has_numbers
        return bool(is_over[np.flatnonzero(grid.codes[index])[-1]] or is_over.sum() > 2)
    numbers = grid.texts.readings[0][grid.codes[index, figures]]
    are_ages = len(numbers) > 2 and numbers[0] <= 100 and np.mean(np.diff(numbers) == 1) > 0.9
    is_cornered = not first or (role_in_header(first) and not is_total(first))
    is_whole_above = grid.filled[index - 1] == grid.codes.shape[1] > grid.filled[index] + 1
    are_labels = grid.years[index, figures].all() or are_ages
    return bool(is_cornered and are_labels and not (grid.years[index - 1].any() or is_whole_above))


def _propose_columns(proposal: Proposal, header: Grid, body: Grid) -> None:
    """A column of labels gets a line, whose role comes later."""
    mapping, width = proposal.mapping, header.codes.shape[1]
    cells = [header.row(row) for row in range(len(header.lines))]
    texts = [[x for row in cells if (x := row[column].strip())] for column in range(width)]
    aliases = [x for c in range(width) for x in (f"column {header.letter(c)}", f"rows {c + 1}")]
    known = [*column_names(header, ()), *aliases]
    told = {key[1]: key for _, key, _ in column_edits(proposal.options, known)}
    for _, key, value in column_edits(proposal.options, list(told)):
        mapping.lines[key] = Line(value, "an option")
    given = mapping.under("columns")
    dimensions = ([x for x in each if role_in_header(x)][-1:] for each in texts)
    names = column_names(header, {*given, *(x for each in dimensions for x in each if not given)})
    if mapping.role(OTHERS):
        return
    has_figures = body.figures[:, 1:].any(axis=1) & (body.filled > 1)
    rows = np.flatnonzero(has_figures if has_figures.any() else body.filled > 1)
    sample = body.rows(rows[:: len(rows) // _SAMPLE_ROWS + 1])
    is_label = _label_columns(texts, [name in given for name in names], sample)
    if values := mapping.columns(VALUE):
        is_label = [name not in values for name in names]
    stub = [c for c in range(width) if is_label[c] and (texts[c] or sample.codes[:, c].any())]
    across = [names[c] for c in range(width) if not is_label[c] and texts[c]]
    is_leading = np.ones(len(rows), bool)
    for position, column in enumerate(stub):
        mapping.lines.setdefault(("columns", names[column], "role"), Line(""))
        codes = (
            body.codes[rows][:, stub[position:]]
            if stub[position + 1 :] and is_leading.any()
            else None
        )
        is_leading &= False if codes is None else (codes[:, 0] == 0) & codes[:, 1:].any(axis=1)
        has_first = len(rows) and (
            body.codes[rows[0], column] or texts[column][-1:] != [names[column]]
        )
        if has_first and is_leading.mean() >= _LEAST_BLANK:
            proposal.note(
                ("columns", names[column], "fill"), "down", "it is given once for each run"
            )
    strays = [
        names[c] for c in range(width) if not (is_label[c] or texts[c]) and body.figures[:, c].any()
    ]
    if strays and not mapping.get("separator"):
        answer = [word for name in strays for word in ("--column", f"{name}=ignore")]
        if not any(texts[names.index(strays[0]) :]):
            last = header.letter(names.index(strays[0]) - 1)
            answer, stub = ["--set", f"range=A:{last}"], [c for c in stub if any(texts[c:])]
        proposal.ask(
            f"has numbers with no header, in {listed(strays, 4)}",
            answer,
            remedy="To leave them out, give",
        )
    if len(across) == 1 and len(header.lines) == 1 and not values:
        _propose_value(proposal, across[0])
    elif not values:
        proposal.note_role(OTHERS, VALUE, "the other columns hold numbers")


def _propose_value(proposal: Proposal, name: str) -> None:
    """A header that names a year or a sex is not listed, as the next edition's may differ."""
    if parts_of(name).keys() - {""}:
        proposal.note_role(OTHERS, VALUE, "the other column holds numbers")
    elif _names_numbers(name) or mention("multiplier", name) or mention("not_a_table", name):
        proposal.note_role(name, VALUE, "its header")
    else:
        cause = f"has numbers under {name!r}, which is no known word for a count"
        proposal.ask(cause, ["--column", f"{name}={VALUE}"], remedy="If they count everyone, give")


def _names_numbers(name: str) -> bool:
    return meaning("column", name) in VALUE_NAMES or bool(mention("table", name)) or is_total(name)


def _label_columns(texts: list[list[str]], is_given: list[bool], sample: Grid) -> list[bool]:
    names, is_label, is_open = [(each or [""])[-1] for each in texts], list[bool](), list[bool]()
    for column, name in enumerate(names):
        role, is_filled = meaning("column", name), sample.codes[:, column] > 0
        is_alone, has_digits = len(texts[column]) == 1, bool(re.search(r"\d", name))
        # Among columns of values, a word such as Age or Territory is part of a label.
        is_among_values = not all(is_label) and bool(sample.figures[:, column].any())
        is_aged = meaning("column", name.partition(" ")[0]) == "age" and not has_digits
        # A year heads values, however many of them cannot be read.
        is_of_a_year = column > 0 and period_of(name) and sample.figures[:, column].any()
        is_plain = (
            is_given[column]
            or bool(meaning("clerical", name) or meaning("remark", name))
            or (role not in (None, *VALUE_NAMES, *TABLES) and (column == 0 or is_alone))
            or (not any(names[: column + 1]) and any(names))
            or (is_alone and is_aged and not is_among_values)
            or (sample.words[:, column].sum() > is_filled.sum() / 2 and not is_of_a_year)
            or (is_alone and not is_filled.any() and not has_digits)
        )
        is_free = is_alone and not (is_plain or _names_numbers(name) or meaning("sex", name))
        is_free &= not has_digits
        is_named = role_in_header(name) or mention("part_of_year", name)
        is_key = mention("code_header", name) or (is_named and not is_among_values) or column == 0
        is_dated = is_filled.any() and sample.years[is_filled, column].all()
        has_numbers = bool(sample.figures[:, column].any())
        is_label.append(is_plain or (is_free and bool(is_key or is_dated or not has_numbers)))
        is_open.append(is_free and has_numbers)
    # Numbers of no known kind are codes if words or years lie to their right.
    dated = [c for c, name in enumerate(names) if name.isdecimal() and len(name) == 4]
    worded = [c for c, name in enumerate(names) if is_label[c] and not meaning("clerical", name)]
    last = max(
        [
            *(c for c in worded if sample.figures[:, c].any() or sample.words[:, c].any()),
            *dated[:1],
        ],
        default=0,
    )
    guessed = [label or (is_open[c] and c < last) for c, label in enumerate(is_label)]
    if all(label or not name for label, name in zip(guessed, names, strict=True)):
        for position in np.flatnonzero(is_open)[-1:]:
            guessed[position] = False
    return guessed
