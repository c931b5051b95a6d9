"""Opening DuckDB files, and putting users' text into SQL safely."""

from pathlib import Path
from typing import Any

import duckdb

DATABASE = "cohortes.duckdb"
_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    # Results hardly compress, and trying takes longer than computing them.
    "disabled_compression_methods": "alp,alprd,chimp,patas,fsst,dict_fsst",
    "checkpoint_threshold": "1GB",
}


def connect(path: Path, read_only: bool = True) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, read_only=read_only, config=dict(_SETTINGS))
    connection.execute("set enable_progress_bar = false")
    return connection


def literal(text: object) -> str:
    """For the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"
