"""cohortes query."""

import csv
import sys
from argparse import Namespace

import duckdb

from cohortes.commands.terminal import print_result
from cohortes.faults import Fault, InputError
from cohortes.release.database import DATABASE, connect
from cohortes.release.shelf import find_release

_TABLE_ROWS = 1000
_BATCH_ROWS = 10_000


def run(arguments: Namespace) -> None:
    try:
        with connect(find_release(arguments.release) / DATABASE) as database:
            result = database.execute(arguments.sql)
            if result is None or result.description is None:
                raise InputError(Fault("SQL", "is empty", "Try `show tables`"))
            header = [column[0] for column in result.description]
            (_print_csv if arguments.format == "csv" else _print_rows)(header, result)
    except duckdb.Error as error:
        remedy = "A release is read-only; `show tables` and `describe TABLE` say what it holds"
        raise InputError(Fault("SQL", str(error).strip(), remedy)) from error


def _print_csv(header: list[str], result: duckdb.DuckDBPyConnection) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    while rows := result.fetchmany(_BATCH_ROWS):
        writer.writerows(rows)


def _print_rows(header: list[str], result: duckdb.DuckDBPyConnection) -> None:
    rows = result.fetchmany(_TABLE_ROWS + 1)
    print_result(header, rows[:_TABLE_ROWS])
    if len(rows) > _TABLE_ROWS:
        print(f"The first {_TABLE_ROWS:,} rows; --format csv gives them all.")
