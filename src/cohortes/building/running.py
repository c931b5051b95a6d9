"""A plan's sources written, and its models built and tested, in a private folder."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import duckdb

from cohortes.building.capacity import duckdb_limits, year_conditions
from cohortes.building.dbt_process import LOG, dbt, write_project
from cohortes.building.graph import Graph, compiled, nodes_of
from cohortes.building.own_models import OwnModels
from cohortes.building.reuse import keep_past, past_key
from cohortes.diagnostics.faults import BuildError, Fault, InputError
from cohortes.loading import sources
from cohortes.planning.plan import Plan
from cohortes.preview.replay import OUT_OF_MEMORY, Execution, OnModel
from cohortes.project.cache import restored
from cohortes.release.database import DATABASE, connect

# A stage's name, and the share of the whole that is done, if that is known.
OnStage = Callable[[str, float | None], None]


@dataclass(frozen=True)
class Resources:
    """`memory` is in bytes. Without `reuses`, no result of an earlier build is read.

    With the user's `own` models, or `through_dbt`, dbt runs the project, which it otherwise
    only compiles.
    """

    threads: int = 2
    memory: int | None = None
    reuses: bool = True
    own: OwnModels | None = None
    through_dbt: bool = False


def run_models(
    plan: Plan,
    work: Path,
    resources: Resources,
    on_model: OnModel = lambda *_: None,
    goal: str | None = None,
) -> list[str]:
    """Build and test what a release needs, or only build `goal`. Returns the tables to publish."""
    run = _through_dbt if resources.own or resources.through_dbt else _directly
    try:
        return run(plan, work, resources, on_model, goal).published(plan.options.detail)
    except BuildError:
        if not (work / DATABASE).exists():
            raise
        with connect(work / DATABASE) as database:
            faults = faults_in(database)
        faults += resources.own.wrong_columns(work / DATABASE) if resources.own else []
        if faults:
            raise InputError(faults) from None
        raise


def faults_in(database: duckdb.DuckDBPyConnection) -> list[Fault]:
    """The rows in which models tell of bad input."""
    query = """
        select table_name from duckdb_columns()
        where column_name = 'fault' and table_name in ('accounts', 'projection')
    """
    return [
        Fault(**json.loads(text))
        for (table,) in database.execute(query).fetchall()
        for (text,) in database.execute(
            f"select fault from {table} where part = 'faults'"
        ).fetchall()
    ]


def _write_sources(database: duckdb.DuckDBPyConnection, plan: Plan, resources: Resources) -> None:
    memory = duckdb_limits(plan, resources.memory)[-1]
    tables = sources.of_the_data(plan) | sources.of_the_scenarios(plan)
    tables |= sources.of_the_run(resources.threads, memory, year_conditions(plan))
    sources.write_sources(database, tables)


def _through_dbt(
    plan: Plan, work: Path, resources: Resources, on_model: OnModel, goal: str | None
) -> Graph:
    write_project(work, resources.own)
    with connect(work / DATABASE, read_only=False) as database:
        _write_sources(database, plan, resources)
    chosen = ["--select", f"+{goal}"] if goal else ["--selector", plan.options.detail]
    chosen += ["--exclude-resource-type", "unit_test", "--indirect-selection", "cautious"] * bool(
        goal
    )
    command = ["build", "--threads", str(resources.threads), *chosen]
    return Graph(nodes_of(dbt(command, work, lambda name: on_model(name, 0))))


def _directly(
    plan: Plan, work: Path, resources: Resources, on_model: OnModel, goal: str | None
) -> Graph:
    graph, key = compiled(), past_key(plan)
    is_restored = resources.reuses and restored(key, work / DATABASE)
    names = graph.needed_for([goal, *graph.past]) if goal else graph.selected(plan.options.detail)
    with connect(work / DATABASE, read_only=False) as database:
        # One thread a query: parallel sums differ in their last bits from run to run.
        database.execute("set threads = 1")
        _write_sources(database, plan, resources)
        execution = Execution(database, graph, resources.threads, year_conditions(plan), on_model)
        execution.done |= graph.past if is_restored else set()
        *lower, highest = duckdb_limits(plan, resources.memory)
        try:
            for limit in (*lower, highest):
                database.execute(f"set memory_limit = '{limit}B'")
                try:
                    execution.run(names - execution.done, graph.idle(plan.methods))
                    break
                except BuildError as error:
                    if limit == highest or OUT_OF_MEMORY not in str(error):
                        raise
        finally:
            (work / LOG).write_text("\n".join([*execution.log, ""]), "utf-8")
        if resources.reuses and not is_restored:
            keep_past(database, graph.past, key)
    return graph
