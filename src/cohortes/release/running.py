"""`dbt build` in this process, in a private folder."""

import hashlib
import os
import shutil
from collections.abc import Callable
from contextlib import chdir, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cohortes.faults import BuildError, InputError
from cohortes.plan import Plan, set_current_plan
from cohortes.project import PROJECT

LOG = "dbt.log"
_PARSE_CACHE = "partial_parse.msgpack"


def run_dbt(plan: Plan, work: Path, on_node: Callable[[str], None]) -> list[str]:
    """Build and test every model in `work`, and return the names of the marts.

    `on_node` hears the path of each model or test as it starts.
    """
    os.environ.update(DO_NOT_TRACK="1", DBT_SEND_ANONYMOUS_USAGE_STATS="false")
    # dbt takes seconds to import, and only a build needs it.
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    def hear(event: Any) -> None:
        if event.info.name == "NodeStart":
            node = event.data.node_info
            on_node(node.node_path if node.resource_type == "model" else "")

    set_current_plan(plan)
    target, cache = work / "target", _cache_file()
    target.mkdir(exist_ok=True)
    with suppress(OSError):
        shutil.copy(cache, target / _PARSE_CACHE)
    command = ["build", "--project-dir", str(PROJECT), "--profiles-dir", str(PROJECT)]
    command += ["--target-path", str(target), "--log-path", str(work), "--log-level", "none"]
    command += ["--log-level-file", "info", "--no-use-colors-file", "--no-write-json"]
    command += ["--log-file-max-bytes", "0"]
    with chdir(work):
        try:
            result = dbtRunner(callbacks=[hear]).invoke(command)
        finally:
            DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
    _keep(target / _PARSE_CACHE, cache)
    if plan.late_faults:
        raise InputError(plan.late_faults)
    if isinstance(result.exception, KeyboardInterrupt):
        raise result.exception
    nodes: Any = result.result or []
    if not result.success:
        failed = [f"{n.node.name}: {n.message}" for n in nodes if n.status in ("error", "fail")]
        raise BuildError("\n".join(failed) or str(result.exception))
    models = [each.node for each in nodes if each.node.resource_type == "model"]
    return sorted(model.name for model in models if "marts" in model.fqn)


def _cache_file() -> Path:
    """dbt checks the cache against every file of the project, so a stale one only costs time."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    project = hashlib.sha256(f"{PROJECT} {version('dbt-core')}".encode()).hexdigest()[:16]
    return home / "cohortes" / f"{project}.msgpack"


def _keep(parsed: Path, cache: Path) -> None:
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        Path(shutil.copy(parsed, cache.with_suffix(f".{os.getpid()}"))).replace(cache)
