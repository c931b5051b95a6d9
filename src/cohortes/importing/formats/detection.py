"""Telling a file's format from its content, and choosing among the tables that it holds."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from cohortes.diagnostics.faults import InputError
from cohortes.importing.compounds import parts_of
from cohortes.importing.formats.cells import SHEET, Cells, constant, is_value, stacked
from cohortes.importing.formats.grid import Grid
from cohortes.importing.formats.grids import read_grid
from cohortes.importing.formats.json_stat import read_json
from cohortes.importing.formats.pc_axis import is_pc_axis, read_pc_axis
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.records import DELIMITERS, Record, is_workbook, text_records, workbook_sheets
from cohortes.inputs.text import archived, decoded
from cohortes.inputs.words import is_total, mention

# The Human Mortality and Fertility Databases part their columns by runs of spaces.
_SPACED_HEADER = re.compile(r"^ *(Code +)?Year +Age +\S.*$", re.MULTILINE)
# Eurostat packs its dimensions into the first column, with a backslash before time.
_PACKED_HEADER = re.compile(r"\A\s*\w+(,\w+)+\\\w+")
_CHUNK = 2**20


def read_cells(raw: bytes, inquiry: Inquiry) -> Cells:
    tables = _tables(raw, inquiry)
    wanted = inquiry.options.sheet
    found = [t for t in tables if wanted in (None, t.sheet) or not t.sheet]
    if wanted is None and len(found) > 1:
        found = [table for table in found if not mention("about", table.sheet)] or found
    if not found and wanted is not None and (tables := _tables(raw, Inquiry(inquiry.name))):
        inquiry.ask(f"has no table on a sheet {wanted!r}", *(["--sheet", t.sheet] for t in tables))
        inquiry.close()
    if not found:
        remedy = "Check that it is the table itself, with a header and rows of numbers"
        raise inquiry.refusal("holds no table of numbers", remedy)
    if len(found) == 1:
        return found[0]
    if _are_one_table(found):
        inquiry.tell(f"its {len(found)} sheets are read as one table")
        parts = [t.with_labels({SHEET: constant(t.sheet, len(t.facts))}) for t in found]
        return replace(stacked(parts), title=_shared_words([t.title for t in found]), sheet="")
    inquiry.questions.clear()
    inquiry.ask("holds several tables", *(["--sheet", table.sheet] for table in found))
    raise InputError(inquiry.questions)


def _are_one_table(tables: list[Cells]) -> bool:
    """Sheets of one layout whose names differ only by sex or year."""
    parts = [parts_of(table.sheet) for table in tables]
    keys = {(own.get("sex"), own.get("year")) for own in parts}
    rests = {own["rest"] for own in parts if not is_total(own["rest"])}
    layouts = {tuple(table.labels) for table in tables}
    return len(keys) == len(tables) and len(rests) <= 1 and len(layouts) == 1


def _shared_words(titles: list[str]) -> str:
    others = [set(title.split()) for title in titles[1:]]
    return " ".join(word for word in titles[0].split() if all(word in own for own in others))


def _tables(raw: bytes, inquiry: Inquiry) -> list[Cells]:
    if members := archived(raw, inquiry.name):
        return list(_of_members(members, inquiry))
    if is_workbook(raw):
        sheets = workbook_sheets(raw, inquiry.name)
        wanted = [inquiry.options.sheet] if inquiry.options.sheet in sheets else sheets
        found = {name: _sheet(sheets[name], len(wanted) == 1, inquiry) for name in wanted}
        return [replace(cells, sheet=name) for name, cells in found.items() if cells]
    if is_pc_axis(raw):
        return [read_pc_axis(raw, inquiry)]
    text = decoded(raw, inquiry.name)
    if re.match(r"\s*(\{|\[\s*[{\]])", text):
        return read_json(text, inquiry)
    if re.match(r"\s*<[!?\w]", text):
        raise inquiry.refusal("is a web page or XML", "Download the table as CSV or a workbook")
    cells = _delimited(text, inquiry)
    return [cells] if cells else []


def _sheet(records: list[Record], is_only: bool, inquiry: Inquiry) -> Cells | None:
    """Among several sheets, one that cannot be read is prose."""
    try:
        return read_grid(Grid.of(records, inquiry), ";", inquiry)
    except InputError as error:
        if is_only:
            raise
        inquiry.tell(f"a sheet is passed over: {error.faults[-1].cause}")
        return None


def _of_members(members: dict[str, bytes], inquiry: Inquiry) -> Iterator[Cells]:
    wanted = inquiry.options.sheet or ""
    chosen = [name for name in members if f"{wanted}/".startswith(f"{name}/")]
    for name in chosen or members:
        is_text = PurePosixPath(name).suffix.lower() not in (".pdf", ".doc", ".docx", ".zip")
        if not chosen and (not is_text or mention("about", name) or not members[name].strip()):
            continue
        tables = _tables(members[name], inquiry)
        for table in tables:
            yield replace(table, sheet=f"{name}/{table.sheet}" if tables[1:] else name)


def _delimited(text: str, inquiry: Inquiry) -> Cells | None:
    if header := _SPACED_HEADER.search(text[:2000]):
        cells = read_grid(Grid.of(_spaced_records(text, header.start()), inquiry), "", inquiry)
        return cells and replace(cells, unit="persons")
    is_packed = bool(_PACKED_HEADER.match(text))
    delimiter = "\t" if is_packed else delimiter_of(text)
    records = text_records(_lines(text, inquiry), delimiter, inquiry.name, keeps_indent=True)
    if is_packed:
        records = ((n, [*row[0].split("\\")[0].split(","), *row[1:]]) for n, row in records)
    elif delimiter == "," and re.search(r"^,", text[:5000], re.MULTILINE):
        records = ((line, _rejoined(row)) for line, row in records)
    # Eurostat's own formats always have a decimal point.
    has_point = is_packed or (delimiter == "," and "OBS_VALUE" in text[:2000])
    return read_grid(Grid.of(records, inquiry), "" if has_point else delimiter, inquiry)


def _lines(text: str, inquiry: Inquiry) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="\n")
        inquiry.progress("Reading", end / len(text))
        start = end


def delimiter_of(text: str) -> str:
    """The one that leaves the most rows with the same number of cells and a value among them."""
    lines = [re.sub(r'"[^"]*"', "0", line) for line in text[:200_000].split("\n")[:300]]

    def score(delimiter: str) -> float:
        rows = (line.rstrip(delimiter + " ").split(delimiter) for line in lines)
        widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(is_value, row)))
        # Decimal commas look like separators too, so a comma wins only outright.
        return max(widths.values(), default=0) * (0.45 if delimiter == "," else 1)

    return max(DELIMITERS, key=score)


def _rejoined(row: list[str]) -> list[str]:
    """INE does not quote the commas in names such as `Rioja, La`."""
    width = 1
    while width < len(row) and row[width].startswith(" ") and not is_value(row[width]):
        width += 1
    return [",".join(row[:width]), *row[width:]]


def _spaced_records(text: str, header_start: int) -> list[Record]:
    titles = text.count("\n", 0, header_start)
    return [
        (number, [line.split("Last modified")[0]] if number <= titles else line.split())
        for number, line in enumerate(text.split("\n"), 1)
        if line.split("Last modified")[0].strip()
    ]
