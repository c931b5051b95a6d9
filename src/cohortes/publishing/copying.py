"""One transaction that replaces a published release, or changes nothing."""

import json
from collections.abc import Callable
from typing import Any

import duckdb

from cohortes.dbt_runs.compiling import compiled
from cohortes.diagnostics.faults import BuildError, Fault, InputError
from cohortes.publishing.connection import transaction
from cohortes.publishing.schemas import RECORD, Schemas
from cohortes.publishing.tables import Table, quoted, tables_of
from cohortes.release import bi
from cohortes.release.database import DATABASE, connect
from cohortes.release.opening import Release

# PostgreSQL cuts a name at 63 bytes, and the views' schema has a longer one.
_LONGEST_NAME = 60
# Rows only pass through, so little is needed however large the release.
_MEMORY = "64MB"


def publish(release: Release, url: str, schema: str, on_share: Callable[[float], None]) -> int:
    """Returns the rows copied."""
    if not 0 < len(schema.encode()) <= _LONGEST_NAME:
        remedy = f"Give a name of 1 to {_LONGEST_NAME} bytes"
        raise InputError(Fault("--schema", "is empty or too long", remedy))
    # The views' SQL is our own, never the release's. It is compiled before any lock is taken.
    graph = compiled()
    with connect(release.path / DATABASE) as database, transaction(url) as server:
        database.execute(f"set memory_limit = '{_MEMORY}'; set threads = 1")
        # A second publish waits here for the first.
        server.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"cohortes {schema}"])
        schemas, tables, views = (
            Schemas(server, schema),
            tables_of(database),
            bi.held_views(database),
        )
        objects, copied = schemas.prepare(tables, views, graph), 0
        total = sum(table.rows for table in tables)
        for table in tables:
            name, columns = schemas.table(table.name), ", ".join(map(quoted, table.types))
            statement = f"copy {name} ({columns}) from stdin (format csv)"
            with server.cursor().copy(statement.encode()) as stream:
                for rows, text in table.batches(database):
                    stream.write(text)
                    on_share((copied := copied + rows) / total)
            _check(database, schemas, table)
            schemas.comment("table", name, table.description, table.comments)
            schemas.run(f"analyze {name}")
        for view in views:
            comments = bi.comments_of(database, bi.SCHEMA, view.name)
            schemas.comment("view", schemas.view(view.name), view.description, comments)
        _record(schemas, release.manifest, objects)
    return copied


def _check(database: duckdb.DuckDBPyConnection, schemas: Schemas, table: Table) -> None:
    sums = ["count(*)", *(f"coalesce(sum(abs({quoted(name)})), 0)" for name in table.figures)]
    query = f"select {', '.join(sums)} from "
    (sent,) = database.execute(f"{query} main.{quoted(table.name)}").fetchall()
    arrived: Any = schemas.run(query + schemas.table(table.name))[0]
    if any(abs(a - b) > 1e-9 * a for a, b in zip(sent, arrived, strict=True)):
        raise BuildError(f"{table.name} arrived with other rows or sums. Nothing was changed.")


def _record(schemas: Schemas, manifest: dict[str, Any], objects: list[str]) -> None:
    name, dataset, created = (schemas.literal(manifest[k]) for k in ("name", "dataset", "created"))
    rest = f"{schemas.literal(json.dumps(manifest))}, {schemas.literal(objects)}"
    record = schemas.table(RECORD)
    schemas.run(f"delete from {record}")
    schemas.run(f"insert into {record} values ({name}, {dataset}, {created}, now(), {rest})")
    schemas.comment("table", record, "The release that is published here.", {})
