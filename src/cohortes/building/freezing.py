"""The marts as files: a DuckDB database that 1.x clients open, and Parquet."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any

import duckdb

from cohortes.inputs.text import sha256
from cohortes.project import PROJECT
from cohortes.release.database import DATABASE, connect, literal

_LARGE, _PART_ROWS = 300_000, 1_000_000
_COMMENTS = """
    select 'table', table_name, table_name, comment, database_name from duckdb_tables()
    where schema_name = 'main'
    union all select 'table', view_name, view_name, comment, database_name from duckdb_views()
    union all select 'column', table_name, format('{}."{}"', table_name, column_name), comment,
        database_name from duckdb_columns() where schema_name = 'main'
"""


def freeze(
    built: Path,
    marts: Sequence[str],
    folder: Path,
    threads: int,
    memory: int,
    on_table: Callable[[float], None],
) -> dict[str, dict[str, Any]]:
    """Returns each table's rows and hash."""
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
            for frozen in pool.map(partial(_frozen, database, folder), marts):
                tables.append(frozen)
                on_table(len(tables) / len(marts))
        for kind, table, target, comment, owner in database.execute(_COMMENTS).fetchall():
            if table in marts and owner != "frozen" and comment:
                database.execute(f"comment on {kind} frozen.{target} is {literal(comment)}")
        database.execute("detach frozen")
    return dict(zip(marts, tables, strict=True))


def _frozen(database: duckdb.DuckDBPyConnection, folder: Path, name: str) -> dict[str, Any]:
    """Rows are sorted, so that the same results give the same bytes."""
    file = folder / "parquet" / f"{name}.parquet"
    with database.cursor() as cursor:
        first, *others = _sorted_parts(
            cursor, name, (PROJECT / f"models/marts/{name}.sql").exists()
        )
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
    rows = cursor.table(name)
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
