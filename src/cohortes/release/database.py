"""Opening DuckDB files, and putting users' text into SQL safely."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

DATABASE = "cohortes.duckdb"
SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    # Results hardly compress, and trying takes longer than computing them.
    "disabled_compression_methods": "alp,alprd,chimp,patas,fsst",
    "checkpoint_threshold": "1GB",
}


@contextmanager
def connect(path: Path | str, read_only: bool = True) -> Iterator[duckdb.DuckDBPyConnection]:
    """A full disk, a damaged file or a lack of memory is an OSError, as it is elsewhere."""
    try:
        with duckdb.connect(path, read_only=read_only, config=dict(SETTINGS)) as connection:
            connection.execute("set enable_progress_bar = false")
            yield connection
    except (duckdb.OperationalError, duckdb.FatalException) as error:
        raise OSError(str(error)) from error


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: object) -> str:
    """For the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"
