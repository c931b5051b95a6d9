"""Reading a table's file as text, with the line that each row came from."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice, takewhile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv
import pyarrow.parquet as pq

from cohortes.demography.cube import Ints
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.records import DELIMITERS, Record, is_workbook, text_records, workbook_records
from cohortes.inputs.text import MOST_ROWS, decoded, read_bytes
from cohortes.inputs.words import folded, meaning

SUFFIXES = (".csv", ".csv.gz", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".parquet")
_BATCH_ROWS = 20_000
_MOST_TITLE_ROWS = 20
_NOT_A_ROW = re.compile(r"\n(#|[ \t,;|]*(\n|\Z))")


@dataclass(frozen=True)
class TextTable:
    """`delimiter` is empty where cells have types, and numbers are never in doubt."""

    columns: dict[str, pa.ChunkedArray]
    lines: Ints
    header_line: int | None = None
    delimiter: str = ""


def is_table_file(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIXES)


def visible(folder: Path) -> list[Path]:
    """Without hidden files, editors' leftovers, and notes for people."""
    return sorted(
        path
        for path in folder.iterdir()
        if not path.name.startswith((".", "~$"))
        and not path.name.lower().endswith(("~", ".bak", ".md", ".pdf", "readme.txt"))
    )


def files_under(path: Path) -> list[Path]:
    return [f for each in visible(path) for f in files_under(each)] if path.is_dir() else [path]


def read_table(path: Path, name: str, faults: list[Fault]) -> TextTable:
    """Broken rows join `faults`. A file that cannot be read at all raises InputError."""
    raw = read_bytes(path, name)
    if path.name.lower().endswith(".parquet"):
        return _read_parquet(raw, name)
    if is_workbook(raw):
        rows = workbook_records(raw, name)
        return _table(iter(rows), _likeliest_header(rows)[1], ";", name, faults)
    text = decoded(raw, name)
    start = "\n".join(text[:100_000].split("\n")[:200])
    found = {each: _likeliest_header(_some_records(start, each, name)) for each in DELIMITERS}
    delimiter = max(found, key=lambda each: found[each][0])
    stream = io.StringIO(text, newline="\n")
    records = text_records(stream, delimiter, name)
    return _table(records, found[delimiter][1], delimiter, name, faults, stream)


def _some_records(text: str, delimiter: str, name: str) -> list[Record]:
    records: list[Record] = []
    with suppress(InputError):
        records.extend(text_records(io.StringIO(text), delimiter, name))
    return records


def _likeliest_header(records: Iterable[Record]) -> tuple[tuple[int, int], int]:
    """The score and line of the first row with the most column names. Titles lie above it."""
    scores = {
        line: (sum(meaning("column", cell) is not None for cell in row), min(len(row), 2))
        for line, row in islice(records, _MOST_TITLE_ROWS)
    }
    line = max(scores, key=lambda line: scores[line], default=0)
    return scores.get(line, (0, 0)), line


def _table(
    records: Iterator[Record],
    header_line: int,
    delimiter: str,
    name: str,
    faults: list[Fault],
    stream: io.StringIO | None = None,
) -> TextTable:
    names = next((row for line, row in records if line >= header_line), None)
    if names is None:
        raise InputError(Fault(name, "is empty", "Give it a header and rows, or remove it"))
    header = _header(names, name, header_line)
    if stream and (plain := _read_plain(stream.getvalue()[stream.tell() :], header, delimiter)):
        columns, lines = plain.columns, header_line + 1 + np.arange(len(plain))
    else:
        columns, lines = _read_records(takewhile(_is_not_footer, records), header, name, faults)
    return TextTable(dict(zip(header, columns, strict=True)), lines, header_line, delimiter)


def _is_not_footer(record: Record) -> bool:
    first, *others = record[1]
    return (
        ":" not in first
        or not meaning("footer", first.split(":")[0])
        or any(map(str.isdigit, others))
    )


def _read_parquet(raw: bytes, name: str) -> TextTable:
    try:
        file = pq.ParquetFile(io.BytesIO(raw))
        if file.metadata.num_rows > MOST_ROWS:
            raise InputError(Fault(name, f"has more than {MOST_ROWS:,} rows", "Split it"))
        table = file.read()
        texts = [column.cast(pa.string()).fill_null("") for column in table.columns]
    except (OSError, pa.ArrowException) as error:
        cause = f"is not a Parquet file of text and numbers ({error})"
        raise InputError(Fault(name, cause, "Write it again")) from error
    header = _header(table.column_names, name, None)
    return TextTable(dict(zip(header, texts, strict=True)), np.arange(1, len(table) + 1))


def _read_plain(body: str, header: list[str], delimiter: str) -> pa.Table | None:
    """Where each line is one whole row, as in most files, Arrow reads them many times faster."""
    if '"' in body or ":" in body or _NOT_A_ROW.search("\n" + body.removesuffix("\n")):
        return None
    try:
        return arrow_csv.read_csv(
            io.BytesIO(body.encode()),
            arrow_csv.ReadOptions(column_names=header),
            arrow_csv.ParseOptions(delimiter=delimiter),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(header, pa.string())),
        )
    except pa.ArrowInvalid:
        return None


def _read_records(
    records: Iterator[Record], header: list[str], name: str, faults: list[Fault]
) -> tuple[list[pa.ChunkedArray], Ints]:
    chunks: list[list[pa.Array]] = [[] for _ in header]
    lines: list[int] = []
    width = len(header)
    while batch := list(islice(records, _BATCH_ROWS)):
        whole = []
        for line, row in batch:
            if any(cell.strip() for cell in row[width:]):
                cause = f"has {len(row)} cells where the header has {width}"
                remedy = "Quote any cell that holds the separator, such as a number with a comma"
                faults.append(Fault(name, cause, remedy, line))
            else:
                # Spreadsheets leave out blank cells at the end of a row, or add some.
                whole.append(list(islice(chain(row, [""] * width), width)))
                lines.append(line)
        for chunk, cells in zip(chunks, zip(*whole, strict=True), strict=False):
            chunk.append(pa.array(cells, pa.string()))
    return [pa.chunked_array(chunk, pa.string()) for chunk in chunks], np.array(lines, np.intp)


def _header(names: list[str], file: str, line: int | None) -> list[str]:
    header = [
        meaning("column", name) or folded(name).replace(" ", "_") or f"(unnamed {i})"
        for i, name in enumerate(names, 1)
    ]
    if repeated := sorted({name for name in header if header.count(name) > 1}):
        raise InputError(
            Fault(file, "the column appears twice", "Keep one", line, name) for name in repeated
        )
    return header
