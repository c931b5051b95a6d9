"""A file's tables, by the format that its content shows."""

import io
import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.grid import Grid
from cohortes.importing.formats.json_stat import read_json
from cohortes.importing.formats.pc_axis import is_pc_axis, read_pc_axis
from cohortes.importing.formats.sdmx import is_sdmx, read_sdmx
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.records import Record, is_workbook, text_records, workbook_sheets
from cohortes.inputs.text import archived, decoded

# Eurostat packs its dimensions into the first column, with a backslash before time.
PACKED_HEADER = re.compile(r"\A\s*\w+(,\w+)+\\\w+")
# The Human Mortality and Fertility Databases part their columns by runs of spaces.
SPACED_HEADER = re.compile(r"^ *(Code +)?Year +(Age|Female) +\S.*$", re.MULTILINE)
_DOCUMENTS = (".pdf", ".doc", ".docx", ".zip", ".png", ".jpg", ".htm", ".html", ".xml")
_CHUNK = 2**20


class Source:
    """`sheets` has a workbook's sheets, an archive's members or a bundle's tables.

    Each is a text, rows, or cells that their format has already described.
    """

    def __init__(self, raw: bytes, inquiry: Inquiry) -> None:
        self._inquiry = inquiry
        self.sheets = self._sheets(raw)
        # The cells last shaped from these sheets, under the lines of the mapping that shaped them.
        self.shaped: dict[str, Cells] = {}
        self._tables: dict[tuple[str, str], Grid | Cells] = {}

    def _sheets(self, raw: bytes) -> dict[str, str | list[Record] | Cells]:
        name = self._inquiry.name
        if members := archived(raw, name):
            found: dict[str, str | list[Record] | Cells] = {}
            for member, content in members.items():
                if PurePosixPath(member).suffix.lower() not in _DOCUMENTS and content.strip():
                    held = self._sheets(content)
                    found |= {f"{member}/{x}" if len(held) > 1 else member: held[x] for x in held}
            return found
        if is_workbook(raw):
            return dict(workbook_sheets(raw, name))
        if is_pc_axis(raw):
            return {"": read_pc_axis(raw, self._inquiry)}
        text = decoded(raw, name)
        if re.match(r"\s*(\{|\[\s*[{\]])", text):
            return dict(read_json(text, self._inquiry))
        if re.match(r"\s*<[!?a-zA-Z]", text):
            remedy = "Download the table as CSV or a workbook"
            raise self._inquiry.refusal("is a web page or XML", remedy)
        return {"": text}

    def table(self, sheet: str, separator: str) -> Grid | Cells:
        """Only a text needs a separator."""
        content = self.sheets[sheet]
        if isinstance(content, Cells):
            return content
        if (sheet, separator) not in self._tables:
            records = self._records(content, separator) if isinstance(content, str) else content
            grid = Grid.of(records, self._inquiry)
            self._tables[sheet, separator] = read_sdmx(grid) if is_sdmx(grid) else grid
        return self._tables[sheet, separator]

    def _records(self, text: str, separator: str) -> Iterator[Record]:
        if separator == "spaces":
            header = SPACED_HEADER.search(text[:2000])
            titles = text.count("\n", 0, header.start()) if header else 0
            for number, line in enumerate(text.split("\n"), 1):
                if (line := line.split("Last modified")[0]).strip():
                    yield number, [line] if number <= titles else line.split()
            return
        delimiter = "\t" if separator == "tab" else separator or ","
        records = text_records(self._lines(text), delimiter, self._inquiry.name, keeps_indent=True)
        if PACKED_HEADER.match(text):
            records = ((n, [*row[0].split("\\")[0].split(","), *row[1:]]) for n, row in records)
        elif delimiter == "," and re.search(r"^,", text[:5000], re.MULTILINE):
            records = ((line, _rejoin_name(row)) for line, row in records)
        yield from records

    def _lines(self, text: str) -> Iterator[str]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _CHUNK) + 1 or len(text)
            yield from io.StringIO(text[start:end], newline="\n")
            self._inquiry.progress("Reading", end / len(text))
            start = end


def _rejoin_name(row: list[str]) -> list[str]:
    """INE does not quote the commas in names such as `Rioja, La`."""
    width = 1
    while row[0] and width < len(row) and re.match(r" [^\W\d]", row[width]):
        width += 1
    return [",".join(row[:width]), *row[width:]]
