"""Opening DuckDB files, and putting users' text into SQL safely."""

from pathlib import Path

import duckdb

DATABASE = "cohortes.duckdb"
_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


def connect(path: Path, read_only: bool = True) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, read_only=read_only, config=dict(_OFFLINE))
    connection.execute("set enable_progress_bar = false")
    return connection


def literal(text: object) -> str:
    """For the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"
