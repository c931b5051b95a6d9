"""The rows of a delimited text or of a workbook, each with its line."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from python_calamine import CalamineError, CalamineWorkbook

from cohortes.diagnostics.faults import Fault, InputError

Record = tuple[int, list[str]]
DELIMITERS = ",;\t|"
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(raw: bytes) -> bool:
    return raw.startswith(_WORKBOOKS)


def workbook_sheets(raw: bytes, name: str) -> dict[str, list[Record]]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = {n: book.get_sheet_by_name(n).to_python(False) for n in book.sheet_names}
    except (CalamineError, ValueError, OSError) as error:
        cause = f"is not a workbook that can be read ({error})"
        raise InputError(Fault(name, cause, "Save it again as xlsx or CSV")) from error

    def records(rows: Sequence[Sequence[object]]) -> list[Record]:
        every = ((line, [_text(cell) for cell in row]) for line, row in enumerate(rows, 1))
        return [(line, row) for line, row in every if any(row) and not row[0].startswith("#")]

    return {title: records(rows) for title, rows in sheets.items()}


def workbook_records(raw: bytes, name: str) -> list[Record]:
    sheets = workbook_sheets(raw, name)
    tables = {title: rows for title, rows in sheets.items() if rows[1:] and rows[0][1][1:]}
    if len(tables) > 1:
        cause = f"has a table on several sheets ({', '.join(tables)})"
        raise InputError(Fault(name, cause, "Save each as a file of its own"))
    return next(iter((tables or sheets).values()), [])


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        # Three decimals could be read as thousands later, so a fourth is added.
        text = str(int(cell)) if cell.is_integer() else repr(cell)
        return f"{text}0" if len(text.partition(".")[2]) == 3 else text
    return cell.strftime("%Y-%m-%d") if isinstance(cell, date) else str(cell)


def text_records(
    stream: Iterable[str], delimiter: str, name: str, keeps_indent: bool = False
) -> Iterator[Record]:
    """Blank rows, and lines that open with #, are skipped."""
    start, is_exhausted = 0, False

    def content() -> Iterator[str]:
        nonlocal start, is_exhausted
        for number, line in enumerate(stream, 1):
            # Inside a quoted cell, a line that opens with # is text.
            if start or not line.startswith(("#", '"# ')):
                start = start or number
                yield line
        is_exhausted = True

    reader = csv.reader(content(), delimiter=delimiter, skipinitialspace=not keeps_indent)
    try:
        for row in reader:
            if row and is_exhausted:
                raise csv.Error("a quoted cell is never closed")
            if "".join(row).strip():
                yield start, row
            start = 0
    except csv.Error as error:
        remedy = 'Close every quoted cell, and double each " inside one'
        raise InputError(Fault(name, f"is not valid CSV ({error})", remedy, start)) from error
