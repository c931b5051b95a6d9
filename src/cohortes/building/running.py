"""dbt in this process, in a private folder."""

import gc
import hashlib
import os
import shutil
from collections.abc import Callable, Collection
from contextlib import chdir, suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cohortes.building.capacity import duckdb_limits, year_cuts
from cohortes.building.reuse import Store, cache_folder, replacing
from cohortes.building.selection import Graph
from cohortes.faults import BuildError, InputError
from cohortes.plan import Plan, set_current_plan
from cohortes.project import PROJECT
from cohortes.release.database import DATABASE

LOG = "dbt.log"
_PARSE_CACHE = "partial_parse.msgpack"
_OUT_OF_MEMORY = "DuckDB ran out of memory. Give a higher --memory-limit, or --threads 1"


class _NodesFailedError(BuildError):
    def __init__(self, message: str, unfinished: list[str]) -> None:
        super().__init__(message)
        self.unfinished = unfinished


@dataclass(frozen=True)
class Resources:
    """`memory` is in bytes. Without `reuses`, nothing that an earlier build computed is read."""

    threads: int = 2
    memory: int | None = None
    reuses: bool = True


def run_dbt(
    plan: Plan,
    work: Path,
    resources: Resources,
    on_node: Callable[[str], None] = lambda _: None,
    goal: str | None = None,
) -> list[str]:
    """Build and test every model in `work`, or only build `goal`. Returns the names of the marts.

    `on_node` hears the path of each model as it starts.
    """
    set_current_plan(plan)
    os.environ["COHORTES_YEAR_CUTS"] = " ".join(map(str, year_cuts(plan)))
    os.environ["COHORTES_THREADS"] = str(resources.threads)
    graph = Graph(manifest := parsed(work))
    store = Store(plan, graph)
    present = store.start(work / DATABASE) if resources.reuses else set()
    command = ["build", "--threads", str(resources.threads), "--indirect-selection", "empty"]
    waiting, limits = graph.to_run(present, goal), duckdb_limits(plan, resources.memory)
    while waiting:
        os.environ["COHORTES_MEMORY"] = f"{limits.pop(0)}B"
        selection = "--no-write-json", "--select", _selector(manifest, waiting)
        try:
            invoke([*command, *selection], work, manifest, on_node)
            waiting = []
        except _NodesFailedError as error:
            if plan.late_faults:
                raise InputError(plan.late_faults) from None
            if not limits or _OUT_OF_MEMORY not in str(error):
                raise
            waiting, manifest = error.unfinished, parsed(work)
    if resources.reuses:
        store.keep(work / DATABASE)
    return graph.marts


def parsed(work: Path, writes_manifest: bool = False) -> Any:
    """dbt checks its cache against every file of the project, so a stale one only costs time."""
    project = hashlib.sha256(f"{PROJECT} {version('dbt-core')}".encode()).hexdigest()[:16]
    own, shared = work / "target" / _PARSE_CACHE, cache_folder() / f"{project}.msgpack"
    own.parent.mkdir(parents=True, exist_ok=True)
    with suppress(OSError):
        shutil.copy(shared, own)
    manifest = invoke(["parse", "--write-json" if writes_manifest else "--no-write-json"], work)
    with suppress(OSError), replacing(shared) as draft:
        shutil.copy(own, draft)
    return manifest


def invoke(
    command: list[str],
    work: Path,
    manifest: Any = None,
    on_node: Callable[[str], None] = lambda _: None,
) -> Any:
    os.environ.update(DO_NOT_TRACK="1", DBT_SEND_ANONYMOUS_USAGE_STATS="false")
    # dbt makes millions of small objects, and collecting after every 700 takes a fifth of its time.
    gc.set_threshold(50_000, 20, 20)
    # dbt takes seconds to import, and only a build needs it.
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    def hear(event: Any) -> None:
        if event.info.name == "NodeStart" and event.data.node_info.resource_type == "model":
            on_node(event.data.node_info.node_path)

    options = ["--project-dir", str(PROJECT), "--profiles-dir", str(PROJECT)]
    options += ["--target-path", str(work / "target"), "--log-path", str(work)]
    options += ["--log-level", "none", "--log-level-file", "info", "--no-use-colors-file"]
    with chdir(work):
        try:
            runner = dbtRunner(manifest, callbacks=[hear])
            result = runner.invoke([*command, *options, "--log-file-max-bytes", "0"])
        finally:
            DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
    if isinstance(result.exception, KeyboardInterrupt):
        raise result.exception
    if not result.success:
        nodes: Any = result.result or []
        failed = [
            f"{n.node.name}: {_cause(n.message)}" for n in nodes if n.status in ("error", "fail")
        ]
        unfinished = [n.node.name for n in nodes if n.status not in ("success", "pass")]
        raise _NodesFailedError("\n".join(failed) or str(result.exception), unfinished)
    return result.result


def _cause(message: str) -> str:
    """Of a Python model's traceback, which stays in the log, only the end."""
    if "Out of Memory Error" in message:
        return _OUT_OF_MEMORY
    return message.strip().splitlines()[-1].strip() if "Traceback" in message else message


def _selector(manifest: Any, names: Collection[str]) -> str:
    """dbt would search the whole project once for each name, and does so only once for a tag."""
    for node in manifest.nodes.values():
        node.tags = [*node.tags, *["to_run"] * (node.name in names)]
    return "tag:to_run"
