"""The marts as files: a DuckDB database that 1.x clients open, and Parquet."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any

import duckdb

from cohortes.dbt_runs.graph import PACKAGE_NAME, Node
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.text import sha256
from cohortes.release.database import DATABASE, connect, identifier, literal

_LARGE, _PART_ROWS = 300_000, 1_000_000
_COMMENTS = """
    select schema_name, table_name, column_name, comment from duckdb_columns()
    where database_name = 'cohortes' and comment <> ''
    union all
    select schema_name, table_name, null, comment from duckdb_tables()
    where database_name = 'cohortes' and comment <> ''
    union all
    select schema_name, view_name, null, comment from duckdb_views()
    where database_name = 'cohortes' and comment <> ''
"""


def freeze(
    built: Path,
    marts: Sequence[Node],
    folder: Path,
    threads: int,
    memory: int,
    on_table: Callable[[float], None],
) -> dict[str, dict[str, Any]]:
    """Returns each table's rows and hash."""
    _refuse_unusable_names(marts)
    (folder / "parquet").mkdir(parents=True)
    with connect(built, read_only=False) as database:
        # Tables are written side by side, each by one thread, so its bytes never vary.
        database.execute("set threads = 1")
        database.execute(f"set memory_limit = '{memory}B'")
        database.execute(
            f"attach {literal(folder / DATABASE)} as frozen (storage_version 'v1.0.0')"
        )
        with ThreadPoolExecutor(threads) as pool:
            tables = list[dict[str, Any]]()
            on_table(0)
            for frozen in pool.map(partial(_freeze_table, database, folder), marts):
                tables.append(frozen)
                on_table(len(tables) / len(marts))
        _copy_comments(database, marts)
        database.execute("detach frozen")
    return {mart.alias: table for mart, table in zip(marts, tables, strict=True)}


def _refuse_unusable_names(marts: Sequence[Node]) -> None:
    """A release has one schema of tables, and a file for each, whatever aliases dbt was given."""
    taken, remedy = set[str](), "Give the model another name or alias"
    for mart in sorted(marts, key=lambda mart: mart.package != PACKAGE_NAME):
        if mart.alias.lower() in taken:
            raise InputError(Fault(mart.path, f"{mart.alias} is already a published table", remedy))
        if Path(mart.alias).name != mart.alias:
            raise InputError(Fault(mart.path, f"{mart.alias!r} cannot name a file", remedy))
        taken.add(mart.alias.lower())


def _copy_comments(database: duckdb.DuckDBPyConnection, marts: Sequence[Node]) -> None:
    published = {(mart.schema, mart.alias) for mart in marts}
    statements = []
    for schema, table, column, comment in database.execute(_COMMENTS).fetchall():
        if (schema, table) in published:
            name = f"frozen.{identifier(table)}"
            target = f"column {name}.{identifier(column)}" if column else f"table {name}"
            statements.append(f"comment on {target} is {literal(comment)}")
    database.execute(";".join(["begin", *statements, "commit"]))


def _freeze_table(database: duckdb.DuckDBPyConnection, folder: Path, mart: Node) -> dict[str, Any]:
    """Rows are sorted, so that the same results give the same bytes."""
    file, name = folder / "parquet" / f"{mart.alias}.parquet", identifier(mart.alias)
    with database.cursor() as cursor:
        first, *others = _sorted_parts(cursor, mart.relation, mart.package == PACKAGE_NAME)
        cursor.begin()
        cursor.execute(f"create table frozen.{name} as {first}")
        for part in others:
            cursor.execute(f"insert into frozen.{name} {part}")
        cursor.commit()
        options = "(dictionary_size_limit 10000, write_bloom_filter false)"
        [(rows,)] = cursor.execute(f"copy frozen.{name} to {literal(file)} {options}").fetchall()
    return {"rows": rows, "sha256": sha256(file)}


def _sorted_parts(cursor: duckdb.DuckDBPyConnection, name: str, is_keyed: bool) -> list[str]:
    """A large table is sorted in parts, to bound memory, and with its text as numbers, for speed.

    Its key is the columns before its first figure, and dbt has tested that it is unique.
    """
    rows = cursor.sql(f"from {name}")
    types = dict(zip(rows.columns, map(str, rows.types), strict=True))
    key = list(takewhile(lambda column: types[column] != "DOUBLE", types))
    texts = [column for column in key if types[column] == "VARCHAR"]
    # Only our own tables are known to have such a key.
    if not is_keyed or len(rows) < _LARGE:
        return [f"from {name} order by all"]
    for text in texts:
        values = f"select distinct {text} from {name} order by 1"
        cursor.execute(f"create temp type sorted_{text} as enum ({values})")
    coded = ", ".join(f"{text}::sorted_{text} as {text}" for text in texts)
    plain = ", ".join(f"{text}::varchar as {text}" for text in texts)
    return [
        f"""select * replace ({plain}) from (
            select * replace ({coded}) from (from {name} where {part}) order by {", ".join(key)}
        )"""
        for part in _ranges(cursor, name, *key[:2])
    ]


def _ranges(cursor: duckdb.DuckDBPyConnection, name: str, outer: str, inner: str) -> list[str]:
    """Conditions on the key's first two columns that cut the table into parts, in order."""
    parts = cursor.execute(f"""
        with sizes as (
            select {outer}, {inner},
                sum(count(*)) over (partition by {outer} order by {inner}) // {_PART_ROWS} as part
            from {name} group by {outer}, {inner}
        )
        select {outer}, min({inner}), max({inner}) from sizes group by {outer}, part order by all
    """).fetchall()
    return [
        f"{outer} = {literal(value)} and {inner} between {literal(low)} and {literal(high)}"
        for value, low, high in parts
    ]
