"""Telling a file's format from its content."""

import io
import re
from collections import Counter

from cohortes.faults import Fault, InputError
from cohortes.importing.formats.cells import Cells, is_value
from cohortes.importing.formats.cubes import is_pc_axis, read_json, read_pc_axis
from cohortes.importing.formats.grids import read_grid
from cohortes.inputs.records import DELIMITERS, Record, is_workbook, text_records, workbook_records
from cohortes.inputs.text import decoded

# The Human Mortality and Fertility Databases part their columns by runs of spaces.
_SPACED_HEADER = re.compile(r"^ *(Code +)?Year +Age +\S.*$", re.MULTILINE)


def read_cells(raw: bytes, name: str, named: set[str]) -> Cells:
    if is_workbook(raw):
        return read_grid(workbook_records(raw, name), name, ";", named)
    text = decoded(raw, name)
    if text.lstrip().startswith(("{", "[")):
        return read_json(text, name)
    if text.lstrip().startswith("<"):
        raise InputError(Fault(name, "is a web page or a service's reply", "Download it again"))
    if is_pc_axis(text):
        return read_pc_axis(text, name)
    if header := _SPACED_HEADER.search(text[:2000]):
        return read_grid(_spaced_records(text, header.start()), name, "", named)
    delimiter = delimiter_of(text)
    records = list(text_records(io.StringIO(text), delimiter, name, keeps_indent=True))
    # Eurostat's own formats always have a decimal point.
    is_eurostat = re.search(r"OBS_VALUE|\\(TIME_PERIOD|time)", text[:2000])
    return read_grid(records, name, "" if is_eurostat else delimiter, named)


def delimiter_of(text: str) -> str:
    """The one that leaves the most rows with the same number of cells and a value in the last."""
    lines = [re.sub(r'"[^"]*"', "0", line) for line in text[:200_000].split("\n")[:300]]

    def score(delimiter: str) -> float:
        rows = (line.rstrip(delimiter + " ").split(delimiter) for line in lines)
        widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(is_value, row[1:])))
        # Decimal commas look like separators too, so a comma wins only outright.
        return max(widths.values(), default=0) * (0.45 if delimiter == "," else 1)

    return max(DELIMITERS, key=score)


def _spaced_records(text: str, header_start: int) -> list[Record]:
    titles = text.count("\n", 0, header_start)
    return [
        (number, [line.split("Last modified")[0]] if number <= titles else line.split())
        for number, line in enumerate(text.split("\n"), 1)
        if line.split("Last modified")[0].strip()
    ]
