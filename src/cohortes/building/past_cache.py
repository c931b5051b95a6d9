"""The tables that depend on the data alone, kept from one build for the next."""

from contextlib import suppress
from pathlib import Path

import duckdb

from cohortes.dbt_runs.graph import Graph
from cohortes.planning.plan import Plan
from cohortes.project.cache import restore, storing
from cohortes.project.fingerprint import code_hash, hash_of
from cohortes.release.database import literal

_OF_SCENARIOS = ("scenarios.", "assumptions.", "projections", "supplied")


def past_key(plan: Plan) -> str:
    files, frame = plan.dataset.files, plan.frame
    data = {k: v for k, v in files.items() if not k.lower().startswith(_OF_SCENARIOS)}
    return "past-" + hash_of([code_hash(), data, frame.base_year, frame.tree.root, plan.is_blind])


def restore_past(plan: Plan, database: Path) -> bool:
    """Start the database as a copy of the stored past, if there is one."""
    return restore(past_key(plan), database)


def store_past(plan: Plan, database: duckdb.DuckDBPyConnection, graph: Graph) -> None:
    with suppress(OSError, duckdb.Error), storing(past_key(plan)) as draft:
        database.execute(f"attach {literal(draft)} as kept")
        try:
            for node in (graph.nodes[name] for name in sorted(graph.past)):
                database.execute(f"create schema if not exists kept.{node.schema}")
                copy = f"kept.{node.schema}.{node.alias}"
                database.execute(f"create table {copy} as from {node.relation}")
        finally:
            database.execute("detach kept")
