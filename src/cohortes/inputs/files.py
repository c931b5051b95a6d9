"""Reading a CSV or Parquet file as text, with the line that each row came from."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv
import pyarrow.parquet as pq

from cohortes.demography.cube import Ints
from cohortes.faults import Fault, InputError

SUFFIXES = (".csv", ".csv.gz", ".parquet")
_BATCH_ROWS = 20_000
_NOT_A_ROW = re.compile(r"\n(#|[ \t,;|]*(\r|\n|\Z))|\r[^\n]")


@dataclass(frozen=True)
class TextTable:
    columns: dict[str, pa.ChunkedArray]
    lines: Ints
    header_line: int | None = None
    delimiter: str = ","


def is_table_file(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIXES)


def read_table(path: Path, name: str, faults: list[Fault]) -> TextTable:
    """Broken rows join `faults`. A file that cannot be read at all raises InputError."""
    if path.name.lower().endswith(".parquet"):
        return _read_parquet(path, name)
    return _read_csv(read_text(path, name), name, faults)


def read_text(path: Path, name: str) -> str:
    try:
        raw = path.read_bytes()
        if raw.startswith(b"\x1f\x8b"):
            raw = gzip.decompress(raw)
    except (OSError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(Fault(name, f"cannot be read ({reason})", "Copy it again")) from error
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(Fault(name, "is not UTF-8 text", "Save it as UTF-8", line)) from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(Fault(name, "holds a NUL character", "Save it as UTF-8 text", line))
    return text


def _read_parquet(path: Path, name: str) -> TextTable:
    try:
        table = pq.ParquetFile(path).read()
        texts = [column.cast(pa.string()).fill_null("") for column in table.columns]
    except (OSError, pa.ArrowException) as error:
        cause = f"is not a Parquet file of text and numbers ({error})"
        raise InputError(Fault(name, cause, "Write it again")) from error
    header = _header(table.column_names, name, None)
    return TextTable(dict(zip(header, texts, strict=True)), np.arange(1, len(table) + 1))


def _read_csv(text: str, name: str, faults: list[Fault]) -> TextTable:
    stream = io.StringIO(text, newline="")
    first = next((line for line in stream if line.strip() and not line.startswith("#")), "")
    delimiter = max(",;\t|", key=first.count)
    stream.seek(0)
    records = _records(stream, delimiter, name)
    header_line, names = next(records, (None, []))
    if header_line is None:
        raise InputError(Fault(name, "is empty", "Give it a header and rows, or remove it"))
    header = _header(names, name, header_line)
    if (plain := _read_plain(text[stream.tell() :], header, delimiter)) is not None:
        columns, lines = plain.columns, header_line + 1 + np.arange(len(plain))
    else:
        columns, lines = _read_records(records, header, name, faults)
    return TextTable(dict(zip(header, columns, strict=True)), lines, header_line, delimiter)


def _read_plain(body: str, header: list[str], delimiter: str) -> pa.Table | None:
    """Where each line is one whole row, as in most files, Arrow reads them many times faster."""
    if '"' in body or _NOT_A_ROW.search("\n" + body.removesuffix("\n")):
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
    records: Iterator[tuple[int, list[str]]], header: list[str], name: str, faults: list[Fault]
) -> tuple[list[pa.ChunkedArray], Ints]:
    chunks: list[list[pa.Array]] = [[] for _ in header]
    lines: list[int] = []
    while batch := list(islice(records, _BATCH_ROWS)):
        whole = [(line, row) for line, row in batch if len(row) == len(header)]
        faults.extend(
            Fault(
                name,
                f"has {len(row)} cells where the header has {len(header)}",
                "Give every row the same cells, and quote text that holds the separator",
                line,
            )
            for line, row in batch
            if len(row) != len(header)
        )
        lines.extend(line for line, _ in whole)
        for chunk, cells in zip(chunks, zip(*(row for _, row in whole), strict=True), strict=False):
            chunk.append(pa.array(cells, pa.string()))
    return [pa.chunked_array(chunk, pa.string()) for chunk in chunks], np.array(lines, np.intp)


def _records(stream: io.StringIO, delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with its first line. Blank rows, and lines that open with #, are skipped."""
    start = 0

    def content() -> Iterator[str]:
        nonlocal start
        for number, line in enumerate(stream, 1):
            # Inside a quoted cell, a line that opens with # is text.
            if start or not line.startswith("#"):
                start = start or number
                yield line

    try:
        for row in csv.reader(content(), delimiter=delimiter, strict=True, skipinitialspace=True):
            if any(row) and (row[1:] or row[0].strip()):
                yield start, row
            start = 0
    except csv.Error as error:
        remedy = 'Close every quoted cell, and double each " inside one'
        raise InputError(Fault(name, f"is not valid CSV ({error})", remedy, start)) from error


def _header(names: list[str], file: str, line: int | None) -> list[str]:
    header = [name.strip().lower() or f"(unnamed {i})" for i, name in enumerate(names, 1)]
    if repeated := sorted({name for name in header if header.count(name) > 1}):
        raise InputError(
            Fault(file, "the column appears twice", "Keep one", line, name) for name in repeated
        )
    return header
