"""A release's tables as PostgreSQL will have them, and their rows as CSV."""

from collections.abc import Iterator
from dataclasses import dataclass

import duckdb
import pyarrow as pa
import yaml
from pyarrow import csv

from cohortes.project import PROJECT
from cohortes.release.bi import comments_of

TEXT, REAL = "text", "double precision"
_TYPES = {"DOUBLE": REAL, "FLOAT": REAL, "TINYINT": "integer", "SMALLINT": "integer"}
_TYPES |= {name: name.lower() for name in ("INTEGER", "BIGINT", "BOOLEAN", "DATE")}
_TYPES |= {"HUGEINT": "numeric", "DECIMAL": "numeric", "TIMESTAMP": "timestamp without time zone"}
_BATCH_ROWS = 10_000


@dataclass(frozen=True)
class Table:
    name: str
    types: dict[str, str]
    key: list[str]
    description: str | None
    comments: dict[str, str]
    rows: int

    @property
    def figures(self) -> list[str]:
        return [name for name, kind in self.types.items() if kind == REAL]

    def batches(self, database: duckdb.DuckDBPyConnection) -> Iterator[tuple[int, bytes]]:
        columns = (
            f"{quoted(name)}::varchar" if kind in (TEXT, "numeric") else quoted(name)
            for name, kind in self.types.items()
        )
        rows = database.sql(f"select {', '.join(columns)} from main.{quoted(self.name)}")
        for batch in rows.to_arrow_reader(_BATCH_ROWS):
            csv.write_csv(
                batch, text := pa.BufferOutputStream(), csv.WriteOptions(include_header=False)
            )
            yield len(batch), text.getvalue().to_pybytes()


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def tables_of(database: duckdb.DuckDBPyConnection) -> list[Table]:
    keys, tables = _keys(), []
    listed = "select table_name, comment from duckdb_tables() where schema_name = 'main' order by 1"
    for name, description in database.execute(listed).fetchall():
        rows = database.sql(f"from main.{quoted(name)}")
        kinds = [_TYPES.get(str(kind).split("(")[0], TEXT) for kind in rows.types]
        key = keys.get(name, [])
        is_usable = {*key} <= {*rows.columns} and not any(
            len(rows.filter(f"{column} is null")) for column in key
        )
        types = dict(zip(rows.columns, kinds, strict=True))
        comments = comments_of(database, "main", name)
        tables.append(
            Table(name, types, key if is_usable else [], description, comments, len(rows))
        )
    return tables


def _keys() -> dict[str, list[str]]:
    """Each published table's key, from its dbt test `has_key`."""
    return {
        model["name"]: test["has_key"]["arguments"]["key"]
        for file in (PROJECT / "models/marts").glob("*.yml")
        for model in yaml.safe_load(file.read_text("utf-8")).get("models", [])
        for test in model.get("data_tests", [])
        if "has_key" in test
    }
