"""Tables in rows and columns: long or cross-tabulated, with titles, sections and footnotes."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.faults import Fault, InputError
from cohortes.importing.formats.cells import Cells, is_value, values_of
from cohortes.inputs.numbers import is_number
from cohortes.inputs.records import Record
from cohortes.inputs.words import meaning, mention

SECTION = "section"
_VALUE_NAMES = ("count", "rate", "weight", "value")
_SAMPLE_ROWS = 500


@dataclass(frozen=True)
class _Layout:
    """Which columns hold labels and which values, and what each is headed by."""

    stub: dict[int, str]
    across: dict[int, list[str]]


def read_grid(records: list[Record], name: str, delimiter: str, named: set[str]) -> Cells:
    """`named` are the headers of columns that the user says are labels."""
    records = [(line, _unpacked(row)) for line, row in records] if _is_packed(records) else records
    start = _header_start(records, name)
    end = start + 1
    while end < len(records) - 1 and _goes_on(records[end][1]):
        end += 1
    titles, headers, body = records[:start], [row for _, row in records[start:end]], records[end:]
    if delimiter == "," and not headers[0][0].strip():
        body = [(line, _rejoined(row)) for line, row in body]
    layout = _layout(headers, body, named, name)
    title = ". ".join(" ".join(row).strip() for _, row in titles)
    labels, texts, lines = _body(body, layout, name)
    across = pd.DataFrame(list(layout.across.values())).rename(columns=lambda i: f"columns {i + 1}")
    rows, columns = np.divmod(np.arange(len(texts)), len(across))
    parts = [labels.iloc[rows].reset_index(drop=True), across.iloc[columns].reset_index(drop=True)]
    are_counts = not mention("rate", " ".join([title, name, *across.iloc[0]]))
    values = values_of(texts, lines[rows], name, delimiter, are_counts)
    return Cells(title, pd.concat(parts, axis=1), values, lines[rows])


def _is_packed(records: list[Record]) -> bool:
    """Eurostat packs its dimensions into the first column, with a backslash before time."""
    return any(re.fullmatch(r"\w+(,\w+)+\\\w+", row[0].strip()) for _, row in records[:5])


def _unpacked(row: list[str]) -> list[str]:
    return [*row[0].split("\\")[0].split(","), *row[1:]]


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _header_start(records: list[Record], name: str) -> int:
    """The first row that names a column, or is about as wide as the data, or has a blank corner."""
    widths = Counter(_filled(row) for _, row in records[:_SAMPLE_ROWS] if _filled(row) > 1)
    usual = widths.most_common(1)[0][0] if widths else 2
    for index, (_, row) in enumerate(records[:-1]):
        is_named = _filled(row) > 1 and meaning("column", row[0])
        is_wide = _filled(row) >= max(usual - 1, 2) and not any(
            c[:1] == " " and " " in c.strip() and not c.strip()[0].isdigit() for c in row[1:2]
        )
        if is_named or is_wide or not row[0].strip():
            return index
    raise InputError(Fault(name, "holds no table", "Give a header, and rows of values under it"))


def _goes_on(row: list[str]) -> bool:
    """A further header row has a blank corner, and holds years or words."""
    cells = [cell.strip() for cell in row if cell.strip()]
    return not row[0].strip() and all(
        re.fullmatch(r"[12]\d{3}", c) or not is_value(c) for c in cells
    )


def _rejoined(row: list[str]) -> list[str]:
    """INE does not quote the commas in names such as `Rioja, La`."""
    width = 1
    while width < len(row) and row[width].startswith(" ") and not is_value(row[width]):
        width += 1
    return [",".join(row[:width]), *row[width:]]


def _layout(headers: list[list[str]], body: list[Record], named: set[str], name: str) -> _Layout:
    width = max(len(row) for row in headers)
    grid = pd.DataFrame([row + [""] * (width - len(row)) for row in headers]).map(str.strip)
    sample = [row for _, row in body[:: len(body) // _SAMPLE_ROWS + 1] if _filled(row) > 1]
    stub, across = {}, []
    is_sdmx = "OBS_VALUE" in headers[0]
    for column in range(width):
        header = grid[column].iloc[-1]
        cells = [row[column].strip() for row in sample if column < len(row) and row[column].strip()]
        role = meaning("column", header)
        if is_sdmx and header != "OBS_VALUE":
            # Each code has a column of labels beside it, with a longer name.
            if re.fullmatch(r"[a-z_0-9]+|[A-Z_]+", header):
                stub[column] = header
        elif (
            header in named
            or meaning("clerical", header)
            or (role and role not in _VALUE_NAMES and len(headers) == 1)
        ):
            stub[column] = header
        elif (column == 0 and not header) or sum(map(is_value, cells)) < len(cells) / 2:
            stub[column] = header or f"rows {column + 1}"
        elif header:
            across.append(column)
    if not across:
        raise InputError(
            Fault(name, "has no column of numbers", "Check that it is a table of data")
        )
    if len(set(stub.values())) < len(stub):
        raise InputError(Fault(name, "has two columns with one name", "Rename one of them"))
    # A label that spans several columns is written over the first alone.
    spans = grid[across].mask(grid[across] == "").ffill(axis=1).fillna("")
    return _Layout(stub, {column: list(spans[column]) for column in across})


def _body(
    body: list[Record], layout: _Layout, name: str
) -> tuple[pd.DataFrame, list[str], np.ndarray]:
    """Rows without values head those below them: by indentation, or else as sections."""
    labels, texts, lines = [], [], []
    heads: list[tuple[int, str]] = []
    width = max(*layout.stub, *layout.across) + 1
    for line, row in body:
        if any(is_number(cell.strip()) for cell in row[width:]) and max(layout.across) == width - 1:
            cause = f"has {len(row)} cells where the header has {width}"
            raise InputError(Fault(name, cause, "Quote any cell that holds the separator", line))
        row = row + [""] * (width - len(row))
        cells = [row[column] for column in layout.across]
        indent = len(row[0]) - len(row[0].lstrip())
        if not "".join(cells).strip() and _filled(row) == 1:
            if meaning("footer", row[0].split(":")[0]):
                break
            if len(layout.stub) == 1:
                heads = [*(head for head in heads if head[0] < indent), (indent, row[0].strip())]
                continue
        above = {
            f"rows above {level + 1}" if depth < indent else SECTION: label
            for level, (depth, label) in enumerate(heads)
            if depth <= indent
        }
        labels.append(
            above | {header: row[column].strip() for column, header in layout.stub.items()}
        )
        texts += cells
        lines.append(line)
    if not lines:
        raise InputError(Fault(name, "has a header and no rows", "Download it again"))
    return pd.DataFrame(labels, index=range(len(lines))).fillna(""), texts, np.array(lines)
