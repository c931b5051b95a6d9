"""cohortes query."""

import csv
import sys
from argparse import Namespace

import duckdb

from cohortes.commands.terminal import print_result
from cohortes.release.opening import open_release

_TABLE_ROWS = 1000
_BATCH_ROWS = 10_000


def run(arguments: Namespace) -> None:
    with open_release(arguments.release).result_of(arguments.sql) as result:
        header = [column[0] for column in result.description]
        (_print_csv if arguments.format == "csv" else _print_rows)(header, result)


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
