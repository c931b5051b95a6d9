"""cohortes query."""

import csv
import sys
from argparse import Namespace
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb

from cohortes.commands.terminal import print_table
from cohortes.faults import Fault, InputError
from cohortes.release.database import DATABASE, connect

_TABLE_ROWS = 1000
_BATCH_ROWS = 10_000


def run(arguments: Namespace) -> None:
    try:
        with connect(_database(arguments.release or Path("releases/latest"))) as database:
            result = database.execute(arguments.sql)
            if result is None or result.description is None:
                raise InputError(Fault("SQL", "is empty", "Try `show tables`"))
            header = [column[0] for column in result.description]
            (_print_csv if arguments.format == "csv" else _print_rows)(header, result)
    except duckdb.Error as error:
        remedy = "A release is read-only; `show tables` and `describe TABLE` say what it holds"
        raise InputError(Fault("SQL", str(error).strip(), remedy)) from error


def _database(release: Path) -> Path:
    """A release's folder, its database, or the folder of releases for the latest."""
    for path in (release, release / "latest"):
        if path.name == "latest" and path.is_file():
            path = path.with_name(path.read_text(encoding="utf-8"))
        if path.is_file():
            return path
        if (path / DATABASE).is_file():
            return path / DATABASE
    remedy = "Run `cohortes build` first, or give --release"
    raise InputError(Fault(str(release), "holds no release", remedy))


def _print_csv(header: list[str], result: duckdb.DuckDBPyConnection) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    while rows := result.fetchmany(_BATCH_ROWS):
        writer.writerows(rows)


def _print_rows(header: list[str], result: duckdb.DuckDBPyConnection) -> None:
    rows = result.fetchmany(_TABLE_ROWS + 1)
    is_number = [
        any(isinstance(row[i], int | float | Decimal) for row in rows) for i in range(len(header))
    ]
    print_table(header, ([_shown(cell) for cell in row] for row in rows[:_TABLE_ROWS]), is_number)
    if len(rows) > _TABLE_ROWS:
        print(f"The first {_TABLE_ROWS:,} rows; --format csv gives them all.")


def _shown(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 100_000 else f"{cell:,.6g}"
    return "" if cell is None else str(cell)
