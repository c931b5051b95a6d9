"""Some of a plan's models, replayed in a database file. A backtest makes its forecasts so."""

from collections.abc import Collection
from pathlib import Path

from cohortes.building.past_cache import restore_past, store_past
from cohortes.building.running import Resources
from cohortes.dbt_runs.compiling import compiled
from cohortes.diagnostics.faults import BuildError, InputError
from cohortes.diagnostics.model_faults import OUT_OF_MEMORY, faults_in
from cohortes.loading import sources
from cohortes.planning.capacity import duckdb_limits, year_conditions
from cohortes.planning.plan import Plan
from cohortes.preview.replay import Replay
from cohortes.release.database import DATABASE, connect


def replay_plan(plan: Plan, folder: Path, resources: Resources, goals: Collection[str]) -> None:
    """Make the `goals`, and all that they need, in the database of `folder`."""
    graph, years = compiled(), year_conditions(plan)
    names = graph.needed_for([*goals, *graph.past])
    is_restored = resources.reuses and restore_past(plan, folder / DATABASE)
    with connect(folder / DATABASE, read_only=False) as database:
        # One thread a query: parallel sums differ in their last bits from run to run.
        database.execute("set threads = 1")
        of_the_run = sources.run_tables(resources.threads)
        sources.write_sources(database, sources.plan_tables(plan) | of_the_run)
        replay = Replay(database, graph, resources.threads, years)
        replay.done |= graph.past if is_restored else set()
        limits = duckdb_limits(plan, resources.memory)
        for limit in limits:
            database.execute(f"set memory_limit = '{limit}B'")
            try:
                replay.run(names - replay.done, graph.unneeded(plan.methods))
                break
            except BuildError as error:
                if faults := faults_in(database):
                    raise InputError(faults) from None
                if limit == limits[-1] or OUT_OF_MEMORY not in str(error):
                    raise
        if resources.reuses and not is_restored:
            store_past(plan, database, graph)
