"""A plan's tables loaded, and the project built and tested on them by dbt, in a private folder."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cohortes.building.past_cache import restore_past, store_past
from cohortes.dbt_runs.compiling import parsed
from cohortes.dbt_runs.graph import Graph, nodes_of
from cohortes.dbt_runs.own_models import OwnModels
from cohortes.dbt_runs.process import Dbt, OnModel
from cohortes.dbt_runs.results import built_ids, read_manifest
from cohortes.dbt_runs.workspace import CHOSEN_METHODS, write_project, write_selector
from cohortes.diagnostics.faults import BuildError, InputError
from cohortes.diagnostics.model_faults import OUT_OF_MEMORY, faults_in
from cohortes.loading import sources
from cohortes.planning.capacity import duckdb_limits, year_conditions
from cohortes.planning.plan import Plan
from cohortes.release.database import DATABASE, connect

# A stage's name, and the share of the whole that is done, if that is known.
OnStage = Callable[[str, float | None], None]


@dataclass(frozen=True)
class Resources:
    """`memory` is in bytes. Without `reuses`, no result of an earlier build is read."""

    threads: int = 2
    memory: int | None = None
    reuses: bool = True
    own_models: OwnModels | None = None


def build_project(
    plan: Plan, work: Path, resources: Resources, dbt: Dbt, on_model: OnModel, is_kept: bool
) -> Graph:
    """Run `dbt build`, and return the graph, whose selection `built` has the tables that it made.

    What the plan does not need is left out, unless the folder `is_kept` for the user to go on in,
    or the user's models, which may read any of ours, are built too.
    """
    write_project(work, resources.own_models)
    selector, fills_cache = plan.options.detail, False
    if not is_kept and not resources.own_models:
        graph = parsed()
        is_restored = resources.reuses and restore_past(plan, work / DATABASE)
        left_out = graph.unneeded(plan.methods) | (graph.past if is_restored else set())
        write_selector(work, selector, [graph.nodes[name] for name in left_out])
        selector, fills_cache = CHOSEN_METHODS, resources.reuses and not is_restored
    run_dbt_build(plan, work, resources, dbt, ["--selector", selector], on_model)
    if fills_cache:
        with connect(work / DATABASE, read_only=False) as database:
            store_past(plan, database, parsed())
    nodes = nodes_of(read_manifest(work))
    return Graph(nodes.values(), {"built": [nodes[key].name for key in built_ids(work)]})


def run_dbt_build(
    plan: Plan,
    work: Path,
    resources: Resources,
    dbt: Dbt,
    selection: Sequence[str],
    on_model: OnModel | None = None,
) -> None:
    """Load the sources and build. If our own memory limit proves too low, build again with more."""
    command = ["build", "--threads", str(resources.threads), *selection]
    limits = duckdb_limits(plan, resources.memory)
    for limit in limits:
        with connect(work / DATABASE, read_only=False) as database:
            of_the_run = sources.run_tables(resources.threads, limit, year_conditions(plan))
            sources.write_sources(database, sources.plan_tables(plan) | of_the_run)
        try:
            dbt.run(work, command, on_model=on_model)
            return
        except BuildError as error:
            if "Out of Memory" not in str(error):
                _raise_bad_input(work, resources.own_models)
                raise
    raise BuildError(OUT_OF_MEMORY)


def _raise_bad_input(work: Path, own_models: OwnModels | None) -> None:
    """If that is why the build failed."""
    with connect(work / DATABASE) as database:
        faults = faults_in(database)
    faults += own_models.missing_columns(work / DATABASE) if own_models else []
    if faults:
        raise InputError(faults) from None
