"""Any model on small given tables, without a build. dbt's compiled SQL runs in memory."""

from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
import pandas as pd

from cohortes.dbt_runs.compiling import compiled
from cohortes.loading import sources
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.preview.replay import Replay
from cohortes.release.database import SETTINGS
from cohortes.sample.writing import write_sample

# These need a whole data set. They are empty unless they are given.
_WHOLE = ("accounts", "projection", "simulation", "ranked_doubts")


def empty_database(tables: Iterable[str] = ()) -> duckdb.DuckDBPyConnection:
    limits = {"threads": 1, "memory_limit": "2GB", "temp_directory": ""}
    database = duckdb.connect(config=SETTINGS | limits)
    database.execute("attach ':memory:' as cohortes; use cohortes")
    nodes = compiled().nodes
    for schema in {node.schema for node in nodes.values()}:
        database.execute(f"create schema if not exists {schema}")
    find_models_by_name(database)
    for name in tables:
        database.execute(f"create table {nodes[name].relation} ({columns()[name]})")
    return database


def find_models_by_name(database: duckdb.DuckDBPyConnection) -> None:
    """So that a query need not name the schema of a model's layer."""
    query = """
        select schema_name from duckdb_schemas()
        where database_name = 'cohortes' and schema_name not in ('cohortes_files', 'cohortes_plan')
        order by schema_name <> 'main', schema_name
    """
    schemas = ",".join(f"cohortes.{name}" for (name,) in database.execute(query).fetchall())
    database.execute(f"set search_path = '{schemas}'")


@cache
def columns() -> dict[str, str]:
    """Each table's columns and types. Only the Python models have to run to show them."""
    graph = compiled()
    with TemporaryDirectory() as folder, empty_database() as database:
        data = write_sample(Path(folder), regions=1, years=2)
        (data / "scenarios.csv").write_text("scenario,years\nshort,1\n", "utf-8")
        plan = make_plan(read_dataset(data), Options(["short"]))
        sources.write_sources(database, sources.plan_tables(plan) | sources.run_tables(1))
        names = {name for name, node in graph.nodes.items() if node.kind != "test"}
        empty = graph.unneeded(plan.methods) | (names - graph.needed_for(["projection"]))
        Replay(database, graph, 1).run(names, empty)
        described = {
            name: database.execute(f"describe {graph.nodes[name].relation}").fetchall()
            for name in names
        }
    return {
        name: ", ".join(f'"{column}" {kind}' for column, kind, *_ in rows)
        for name, rows in described.items()
    }


class Models:
    """A model is computed when it is first read, from the nearest tables that were given.

    A table is a query, or a frame or list of rows whose other columns are null. The
    sources are empty.
    """

    def __init__(self, **given: pd.DataFrame | list[dict[str, Any]] | str) -> None:
        self._given = given
        self._graph, self._made = compiled(), set[str]()

    @cached_property
    def _database(self) -> duckdb.DuckDBPyConnection:
        return empty_database()

    def __getitem__(self, name: str) -> pd.DataFrame:
        self._make([name])
        node = self._graph.nodes[name]
        return self._database.sql(
            node.code if node.kind == "test" else f"from {node.relation}"
        ).df()

    def query(self, sql: str, *models: str) -> pd.DataFrame:
        self._make(models)
        return self._database.sql(sql).df()

    def _make(self, names: Iterable[str]) -> None:
        computed, waiting = set[str](), set(names)
        while waiting := waiting - self._made:
            self._made.add(name := waiting.pop())
            node = self._graph.nodes[name]
            if name in self._given or node.kind == "source" or name in _WHOLE:
                self._fill(name, self._given.get(name, []))
            else:
                computed |= {name} if node.kind != "test" else set()
                waiting |= set(node.parents)
        if computed:
            Replay(self._database, self._graph, 1).run(computed)

    def _fill(self, name: str, rows: pd.DataFrame | list[dict[str, Any]] | str) -> None:
        table = self._graph.nodes[name].relation
        if isinstance(rows, str):
            self._database.execute(f"create table {table} as {rows}")
            return
        self._database.execute(f"create table {table} ({columns()[name]})")
        if len(rows):
            self._database.register("given", pd.DataFrame(rows))
            self._database.execute(f"insert into {table} by name from given")
