"""The schema `bi`: the views of models/bi, for DuckDB and PostgreSQL alike."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
import yaml

from cohortes.dbt_runs.graph import Graph
from cohortes.project import PROJECT
from cohortes.release.database import DATABASE, connect, literal

SCHEMA = "bi"
_FOLDER = PROJECT / "models" / SCHEMA
_NOT_SUMMED = "Never sum it over levels, and never sum a rate or a share."


@dataclass(frozen=True)
class View:
    name: str
    description: str
    comments: dict[str, str]

    def sql(self, graph: Graph, schema: str) -> str:
        """What dbt compiled, but reading the release's tables in `schema`, which is quoted."""
        model = graph.nodes[f"{SCHEMA}_{self.name}"]
        sql = model.code
        for table in (graph.nodes[name] for name in model.parents):
            sql = sql.replace(table.relation, f"{schema}.{table.alias}")
        return sql


@cache
def views() -> list[View]:
    return [
        View(
            model["name"].removeprefix(f"{SCHEMA}_"),
            model["description"],
            {column["name"]: column["description"] for column in model["columns"]},
        )
        for model in yaml.safe_load((_FOLDER / "_bi.yml").read_text("utf-8"))["models"]
    ]


def held_views(database: duckdb.DuckDBPyConnection) -> list[View]:
    """None in a release from before there were any."""
    query = "select view_name from duckdb_views() where schema_name = ?"
    held = {name for (name,) in database.execute(query, [SCHEMA]).fetchall()}
    return [view for view in views() if view.name in held]


def comments_of(database: duckdb.DuckDBPyConnection, schema: str, table: str) -> dict[str, str]:
    query = """
        select column_name, comment from duckdb_columns()
        where schema_name = ? and table_name = ? and comment is not null
    """
    return dict(database.execute(query, [schema, table]).fetchall())


def add_views(folder: Path, graph: Graph, memory: int) -> None:
    """To a release that is being made, with a Parquet file of each."""
    (files := folder / "parquet" / SCHEMA).mkdir()
    with connect(":memory:", read_only=False) as database:
        database.execute(f"set threads = 1; set memory_limit = '{memory}B'")
        database.execute(
            f"attach {literal(folder / DATABASE)} as frozen (storage_version 'v1.0.0')"
        )
        database.execute(f"use frozen; create schema {SCHEMA}")
        figures = comments_of(database, "main", "indicators")
        for view in views():
            name = f"{SCHEMA}.{view.name}"
            database.execute(f"create view {name} as {view.sql(graph, 'main')}")
            database.execute(f"comment on view {name} is {literal(view.description)}")
            for column in database.sql(f"from {name}").columns:
                comment = view.comments.get(column) or f"{figures[column]} {_NOT_SUMMED}"
                database.execute(f'comment on column {name}."{column}" is {literal(comment)}')
            database.execute(f"copy {name} to {literal(files / f'{view.name}.parquet')}")
        database.execute("use memory; detach frozen")
