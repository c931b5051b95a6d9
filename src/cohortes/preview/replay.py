"""Running the SQL that dbt has compiled, and the Python models, without starting dbt again."""

import traceback
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from time import perf_counter
from typing import Any

import duckdb

from cohortes.building.graph import Graph, Node
from cohortes.diagnostics.faults import BuildError
from cohortes.project import PROJECT
from cohortes.python_models.writing import write
from cohortes.release.database import literal

# A model's name as it starts, and the share of the nodes that are done.
OnModel = Callable[[str, float], None]
OUT_OF_MEMORY = "DuckDB ran out of memory. Give a higher --memory-limit, or --threads 1"


@dataclass(frozen=True)
class _Refs:
    """What a Python model takes as `dbt`."""

    cursor: duckdb.DuckDBPyConnection

    def config(self, **_: object) -> None:
        """dbt has read it already."""

    def ref(self, *names: str) -> duckdb.DuckDBPyRelation:
        return self.cursor.sql(f"from {names[-1]}")

    def source(self, schema: str, name: str) -> duckdb.DuckDBPyRelation:
        return self.ref(f"{schema}.{name}")


@dataclass
class Execution:
    """`years` are the batches of `by_year`. `done` has the nodes that have run, in any call."""

    database: duckdb.DuckDBPyConnection
    graph: Graph
    threads: int
    years: Sequence[str] = ("true",)
    on_model: OnModel = lambda *_: None
    log: list[str] = field(default_factory=list)
    done: set[str] = field(default_factory=set)

    def run(self, names: Collection[str], idle: Collection[str] = ()) -> None:
        """Models that are `idle` get their columns and no rows. Stops at the first failure."""
        order, nodes = self._sorter(names), self.graph.nodes
        ready, failures = list[str](), list[str]()
        running: dict[Future[str | None], str] = {}
        with ThreadPoolExecutor(self.threads) as pool:
            try:
                while running or (order.is_active() and not failures):
                    ready += order.get_ready()
                    # The long Python models go first, and tests fill the gaps.
                    ready.sort(key=lambda n: (nodes[n].is_python, _urgency(nodes[n]), n))
                    while ready and len(running) < self.threads and not failures:
                        self.on_model(name := ready.pop(), len(self.done & {*names}) / len(names))
                        running[pool.submit(self._timed, nodes[name], name in idle)] = name
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        name = running.pop(future)
                        if failure := future.result():
                            failures.append(f"{name}: {failure}")
                        else:
                            order.done(name)
                            self.done.add(name)
            except BaseException:
                self.database.interrupt()
                raise
        if failures:
            raise BuildError("\n".join(failures))

    def _sorter(self, names: Collection[str]) -> TopologicalSorter[str]:
        """Nothing reads a model before its gate has found no bad input in it."""
        nodes = [self.graph.nodes[name] for name in names]
        gates = {node.parents[0]: node.name for node in nodes if "gate" in node.tags}
        waits = {
            n.name: {*n.parents, *(gates.get(p, p) for p in n.parents)} - {n.name} for n in nodes
        }
        order = TopologicalSorter({name: own.intersection(names) for name, own in waits.items()})
        order.prepare()
        return order

    def _timed(self, node: Node, is_idle: bool) -> str | None:
        start, failure, trace = perf_counter(), None, ""
        try:
            with self._cursor() as cursor:
                if node.kind == "test":
                    failure = self._test(node, cursor)
                elif node.kind != "source":
                    self._create(node, cursor, is_idle)
        except Exception as error:
            is_short = isinstance(error, duckdb.OutOfMemoryException)
            failure = OUT_OF_MEMORY if is_short else f"{type(error).__name__}: {error}"
            trace = f"\n{traceback.format_exc()}"
        passed = (
            f"PASS {node.name}"
            if node.kind == "test"
            else f"OK created {node.kind} main.{node.name}"
        )
        said = f"ERROR {node.name}: {failure}" if failure else passed
        if node.kind != "source":
            self.log.append(f"{said}{' (idle)' * is_idle} in {perf_counter() - start:.2f}s{trace}")
        return failure

    def _cursor(self) -> duckdb.DuckDBPyConnection:
        cursor = self.database.cursor()
        cursor.execute("use cohortes; set enable_progress_bar = false")
        return cursor

    def _test(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> str | None:
        batches = self.years if "by_year" in node.tags else ["true"]
        queries = (f"select count(*) from ({node.code}\n) where {years}" for years in batches)
        found = sum(cursor.execute(query).fetchall()[0][0] for query in queries)
        return f"{found:,} rows fail this test" if found else None

    def _create(self, node: Node, cursor: duckdb.DuckDBPyConnection, is_idle: bool) -> None:
        kind, columns = "view" if node.kind == "view" else "table", node.columns or {}
        if node.is_python:
            cursor.execute(f"drop table if exists {node.name}")
            model: dict[str, Any] = {}
            exec(compile(node.code, node.path, "exec"), model)
            with self._cursor() as reading:
                write(model["model"](_Refs(reading), reading), cursor, node.name)
            return
        if node.kind == "seed":
            types = ", ".join(f"{name}: '{own[0]}'" for name, own in columns.items())
            rows = f"read_csv({literal(PROJECT / node.path)}, header = true, columns = {{{types}}})"
            cursor.execute(f"create or replace table {node.name} as from {rows}")
            return
        rows = f"select {', '.join(columns) or '*'} from ({node.code}\n)"
        first, *others = self.years if node.kind == "by_year" else ["true"]
        first = "false" if is_idle and kind == "table" else first
        cursor.execute(f"create or replace {kind} {node.name} as {rows} where {first}")
        for years in others:
            cursor.execute(f"insert into {node.name} {rows} where {years}")
        if columns:
            _keep_contract(node, kind, cursor)


def _urgency(node: Node) -> int:
    return 2 if "gate" in node.tags or node.kind == "view" else int(node.kind != "test")


def _keep_contract(node: Node, kind: str, cursor: duckdb.DuckDBPyConnection) -> None:
    comments = [f"comment on {kind} {node.name} is {literal(node.description)}"]
    types = map(str, cursor.table(node.name).types)
    for (name, (wanted, comment)), found in zip((node.columns or {}).items(), types, strict=True):
        if found != wanted.upper():
            raise TypeError(f"the contract has {name} as {wanted}, and it is {found}")
        comments.append(f'comment on column {node.name}."{name}" is {literal(comment)}')
    cursor.execute(";".join(comments))
