"""The marts as files: a DuckDB database that 1.x clients open, and Parquet."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cohortes.release.database import DATABASE, connect, literal


def freeze(built: Path, marts: Sequence[str], folder: Path) -> dict[str, dict[str, Any]]:
    """Rows are sorted, so that the same results give the same bytes. Returns each table's hash."""
    (folder / "parquet").mkdir(parents=True)
    tables = {}
    with connect(built, read_only=False) as database:
        database.execute(
            f"attach {literal(folder / DATABASE)} as frozen (storage_version 'v1.0.0')"
        )
        for name in marts:
            file = folder / "parquet" / f"{name}.parquet"
            database.execute(f"create table frozen.{name} as from {name} order by all")
            [(rows,)] = database.execute(f"copy frozen.{name} to {literal(file)}").fetchall()
            tables[name] = {"rows": rows, "sha256": sha256(file)}
        described = """
            select 'table', table_name, table_name, comment, database_name from duckdb_tables()
            union all select 'table', view_name, view_name, comment, database_name
                from duckdb_views()
            union all select 'column', table_name, format('{}."{}"', table_name, column_name),
                comment, database_name from duckdb_columns()
        """
        for kind, table, target, comment, owner in database.execute(described).fetchall():
            if table in marts and owner != "frozen" and comment:
                database.execute(f"comment on {kind} frozen.{target} is {literal(comment)}")
        database.execute("detach frozen")
    return tables


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
