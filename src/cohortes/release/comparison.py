"""What differs between two releases."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from glob import escape
from pathlib import Path
from typing import Any

import duckdb

from cohortes.release.database import connect, literal

_TOLERANCE = 1e-9


@contextmanager
def side_by_side(a: Path, b: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """The two releases' tables, in the schemas `a` and `b`."""
    with connect(":memory:", read_only=False) as database:
        for schema, release in (("a", a), ("b", b)):
            database.execute(f"create schema {schema}")
            for file in sorted((release / "parquet").glob("*.parquet")):
                name = file.stem.replace('"', '""')
                rows = f"read_parquet({literal(escape(str(file)))})"
                database.execute(f'create view {schema}."{name}" as from {rows}')
        yield database


def changes(a: Mapping[str, Any], b: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    """The entries that differ. One that is absent is None."""
    return {key: (a.get(key), b.get(key)) for key in sorted({*a, *b}) if a.get(key) != b.get(key)}


def differing_rows(database: duckdb.DuckDBPyConnection, table: str) -> int | None:
    """Beyond the last digits, in which machines differ. None if the tables are not alike in shape.

    Tables are stored in order of their keys, so rows are compared by position.
    """
    name = '"' + table.replace('"', '""') + '"'
    a, b = (database.sql(f"from {schema}.{name}") for schema in "ab")
    if (a.columns, a.types, a.shape) != (b.columns, b.types, b.shape):
        return None
    tests = [
        f'(x."{column}" is distinct from y."{column}"'
        + (
            f' and coalesce(abs(x."{column}" - y."{column}") > {_TOLERANCE} * '
            f'greatest(abs(x."{column}"), 1), true))'
            if kind == "DOUBLE"
            else ")"
        )
        for column, kind in zip(a.columns, map(str, a.types), strict=True)
    ]
    pairs = f"a.{name} as x positional join b.{name} as y"
    [(count,)] = database.sql(f"select count(*) from {pairs} where {' or '.join(tests)}").fetchall()
    return count
