"""Running the SQL that dbt has compiled, and the Python models, without starting dbt again.

It is a preview, and makes no release. It checks no contract, and refuses a project that needs
more of dbt than creating tables and counting the rows of tests.
"""

from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any, NoReturn

import duckdb

from cohortes.dbt_runs.graph import TABLE_KINDS, Graph, Node
from cohortes.diagnostics.faults import BuildError
from cohortes.diagnostics.model_faults import OUT_OF_MEMORY
from cohortes.project import PROJECT
from cohortes.python_models.writing import write
from cohortes.release.database import literal

_PASSED_OVER = ("source", "ephemeral", "analysis")
_KNOWN_KINDS = (*TABLE_KINDS, "view", "seed", "test", "operation", *_PASSED_OVER)


@dataclass(frozen=True)
class _DbtArgument:
    """What a Python model takes as `dbt`."""

    cursor: duckdb.DuckDBPyConnection
    graph: Graph

    def config(self, **_: object) -> None:
        """dbt has read it already."""

    def ref(self, *names: str) -> duckdb.DuckDBPyRelation:
        return self.cursor.sql(f"from {self.graph.nodes[names[-1]].relation}")

    def source(self, source: str, table: str) -> duckdb.DuckDBPyRelation:
        return self.ref(f"{source}.{table}")

    def __getattr__(self, name: str) -> NoReturn:
        raise NotImplementedError(f"a preview cannot replay `dbt.{name}`")


@dataclass
class Replay:
    """`years` are the batches of `by_year`. `done` has the nodes that have run, in any call."""

    database: duckdb.DuckDBPyConnection
    graph: Graph
    threads: int
    years: Sequence[str] = ("true",)
    done: set[str] = field(default_factory=set)

    def run(self, names: Collection[str], empty: Collection[str] = ()) -> None:
        """Tables named in `empty` get their columns and no rows. Stops at the first failure."""
        nodes = self.graph.nodes
        hooks = [node for node in nodes.values() if node.kind == "operation"]
        _refuse_what_needs_dbt([*hooks, *(nodes[name] for name in names)])
        for schema in {nodes[name].schema for name in names if nodes[name].kind != "test"}:
            self.database.execute(f"create schema if not exists cohortes.{schema}")
        order = self._sorter(names)
        ready, failures = list[str](), list[str]()
        running: dict[Future[str | None], str] = {}
        with ThreadPoolExecutor(self.threads) as pool:
            try:
                while running or (order.is_active() and not failures):
                    ready += order.get_ready()
                    ready.sort(key=lambda name: (_priority(nodes[name]), name))
                    while ready and len(running) < self.threads and not failures:
                        name = ready.pop()
                        running[pool.submit(self._run_node, nodes[name], name in empty)] = name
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
        order = TopologicalSorter[str]()
        for node in nodes:
            waits_for = {*node.parents, *(gates.get(parent, parent) for parent in node.parents)}
            order.add(node.name, *waits_for.intersection(names) - {node.name})
        order.prepare()
        return order

    def _run_node(self, node: Node, is_empty: bool) -> str | None:
        """Returns why it failed, if it did."""
        try:
            with self._cursor() as cursor:
                if node.kind == "test":
                    [(found,)] = cursor.execute(f"select count(*) from ({node.code}\n)").fetchall()
                    return f"{found:,} rows fail this test" if found else None
                if node.is_python:
                    self._run_python_model(node, cursor)
                elif node.kind == "seed":
                    _load_seed(node, cursor)
                elif node.kind not in _PASSED_OVER:
                    self._run_sql_model(node, cursor, is_empty)
        except duckdb.OutOfMemoryException:
            return OUT_OF_MEMORY
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return None

    def _cursor(self) -> duckdb.DuckDBPyConnection:
        cursor = self.database.cursor()
        cursor.execute("use cohortes; set enable_progress_bar = false")
        return cursor

    def _run_python_model(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> None:
        cursor.execute(f"drop table if exists {node.relation}")
        module: dict[str, Any] = {}
        exec(compile(node.code, node.path, "exec"), module)
        with self._cursor() as reading:
            rows = module["model"](_DbtArgument(reading, self.graph), reading)
            write(rows, cursor, node.relation)

    def _run_sql_model(self, node: Node, cursor: duckdb.DuckDBPyConnection, is_empty: bool) -> None:
        rows = f"select {', '.join(node.columns) or '*'} from ({node.code}\n)"
        if node.kind == "view":
            cursor.execute(f"create or replace view {node.relation} as {rows}")
            return
        batches = self.years if node.kind == "by_year" else ["true"]
        first, *others = ["false"] if is_empty else batches
        cursor.execute(f"create or replace table {node.relation} as {rows} where {first}")
        for years in others:
            cursor.execute(f"insert into {node.relation} {rows} where {years}")


def _refuse_what_needs_dbt(nodes: Iterable[Node]) -> None:
    found = []
    for node in nodes:
        features = node.features if node.kind in _KNOWN_KINDS else [node.kind, *node.features]
        found += [f"{node.name}: a preview cannot replay `{feature}`" for feature in features]
    if found:
        raise BuildError(
            "\n".join([*sorted(set(found)), "Use `cohortes build`, in which dbt runs it."])
        )


def _priority(node: Node) -> int:
    """The long Python models go first, then what others wait for. Tests fill the gaps."""
    if node.is_python:
        return 3
    if "gate" in node.tags or node.kind == "view":
        return 2
    return 0 if node.kind == "test" else 1


def _load_seed(node: Node, cursor: duckdb.DuckDBPyConnection) -> None:
    types = ", ".join(f"{name}: {literal(kind)}" for name, kind in node.columns.items())
    options = f"header = true, types = {{{types}}}" if types else "header = true"
    rows = f"read_csv({literal(PROJECT / node.path)}, {options})"
    cursor.execute(f"create or replace table {node.relation} as from {rows}")
