"""dbt itself, in a process of its own, on a private copy of the project."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from cohortes.building.own_models import OWN, OwnModels
from cohortes.diagnostics.faults import BuildError
from cohortes.loading.sources import of_the_run, write_sources
from cohortes.project import PACKAGE, PROJECT
from cohortes.project.cache import restored, storing
from cohortes.project.fingerprint import code_hash, project_files
from cohortes.release.database import DATABASE, connect
from cohortes.scenarios.catalogue import built_in_catalogue

LOG = "dbt.log"
_PARSED = "target/partial_parse.msgpack"
# dbt makes millions of small objects, and collecting after every 700 takes a fifth of its time.
_DBT = "import gc; gc.set_threshold(50_000, 20, 20); from dbt.cli.main import cli; cli()"
_STARTED = re.compile(r"START (?:sql|python) \w+ model \w+\.(\w+)")


def write_project(work: Path, own: OwnModels | None = None) -> None:
    """A dbt project that stands alone, with the user's files among ours."""
    copies = {path.relative_to(PROJECT): path for path in project_files()}
    for name in own.files if own else ():
        part, _, rest = name.partition("/")
        folder = part if rest.startswith("generic/") else f"{part}/{OWN}"
        copies[Path(folder, rest)] = (own.folder if own else PROJECT) / name
    for place, source in copies.items():
        (work / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, work / place)
    project = yaml.safe_load((work / "dbt_project.yml").read_text("utf-8"))
    project["vars"]["methods"] = list((own.catalogue if own else built_in_catalogue()).models)
    if own:
        project["models"]["cohortes"][OWN] = {"+persist_docs": {"relation": True, "columns": True}}
    (work / "dbt_project.yml").write_text(yaml.safe_dump(project, sort_keys=False), "utf-8")


def without_data(work: Path) -> None:
    """For what dbt can do with no sources."""
    with connect(work / DATABASE, read_only=False) as database:
        write_sources(database, of_the_run(1))


def dbt(
    command: Sequence[str], work: Path, on_model: Callable[[str], None] = lambda _: None
) -> dict[str, Any]:
    """Returns the manifest. dbt checks its parse cache against every file, so any is safe."""
    (work / "target").mkdir(exist_ok=True)
    key = f"parsed-{code_hash()}" + f"-{OWN}" * any(work.glob(f"*/{OWN}"))
    was_parsed = (work / _PARSED).exists() or restored(key, work / _PARSED)
    options = ["--project-dir", ".", "--profiles-dir", ".", "--log-path", ".", "--no-use-colors"]
    options += ["--log-level-file", "info", "--no-use-colors-file", "--log-file-max-bytes", "0"]
    (work / "target/run_results.json").unlink(missing_ok=True)
    with subprocess.Popen(
        [sys.executable, "-c", _DBT, *command, *options],
        cwd=work,
        env=_environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        lines = []
        try:
            for line in process.stdout or ():
                lines.append(line)
                if started := _STARTED.search(line):
                    on_model(started[1])
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise BuildError(_failures(work) or "".join(lines[-30:]).strip())
    with suppress(OSError):
        if not was_parsed:
            with storing(key) as draft:
                shutil.copyfile(work / _PARSED, draft)
    return json.loads((work / "target/manifest.json").read_bytes())


def _environment() -> dict[str, str]:
    """The user's settings for other dbt projects are not this one's."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    paths = [*filter(None, [kept.get("PYTHONPATH")]), str(PACKAGE.parent)]
    quiet = {"DO_NOT_TRACK": "1", "DBT_SEND_ANONYMOUS_USAGE_STATS": "false"}
    ours = {"PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1", "PYTHONPATH": os.pathsep.join(paths)}
    return {"OPENBLAS_NUM_THREADS": "1"} | kept | quiet | ours


def _failures(work: Path) -> str:
    """Of a Python model's traceback, which stays in the log, only the end."""
    with suppress(OSError, ValueError):
        results = json.loads((work / "target/run_results.json").read_bytes())["results"]
        failed = {
            result["unique_id"].split(".")[2]: result["message"].strip()
            for result in results
            if result["status"] in ("error", "fail")
        }
        return "\n".join(
            f"{name}: {text.splitlines()[-1].strip() if 'Traceback' in text else text}"
            for name, text in failed.items()
        )
    return ""
