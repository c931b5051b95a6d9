"""A stored release, for reading."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.release.database import DATABASE, connect
from cohortes.release.manifest import is_summary, read_manifest
from cohortes.release.shelf import find_release
from cohortes.release.summary import warning_messages

if TYPE_CHECKING:
    import pandas as pd

Parameters = Sequence[object] | Mapping[str, object]
FOR_EVERY_TABLE = "This is a summary. For every table, build with --detail full"


@dataclass(frozen=True)
class Release:
    """The folder of one build's results. It holds no file open."""

    path: Path

    @property
    def manifest(self) -> dict[str, Any]:
        return read_manifest(self.path)

    @property
    def tables(self) -> list[str]:
        return sorted(self.manifest["tables"])

    @property
    def warnings(self) -> list[str]:
        """Worst first."""
        return warning_messages(self.path / DATABASE) if "warnings" in self.tables else []

    def query(self, sql: str, parameters: Parameters = ()) -> "pd.DataFrame":
        """`parameters` stand for each `?` in `sql`. Raises InputError if it cannot be run."""
        with self.result_of(sql, parameters) as result:
            return result.df()

    @contextmanager
    def result_of(
        self, sql: str, parameters: Parameters = ()
    ) -> Iterator[duckdb.DuckDBPyConnection]:
        """For reading many rows a few at a time."""
        try:
            with connect(self.path / DATABASE) as database:
                result = database.execute(sql, parameters)
                if result is None or result.description is None:
                    raise InputError(Fault("SQL", "is empty", "Try `show tables`"))
                yield result
        except duckdb.Error as error:
            remedy = "A release is read-only; `show tables` and `describe TABLE` say what it holds"
            if re.search(r"Table with name .* does not exist", str(error)) and is_summary(
                self.path
            ):
                remedy = FOR_EVERY_TABLE
            raise InputError(Fault("SQL", str(error).strip(), remedy)) from error


def open_release(path: str | PathLike[str] | None = None) -> Release:
    """From its folder, or a folder of releases for the latest. Default: releases/latest."""
    return Release(find_release(Path(path) if path else None).resolve())
