"""dbt itself, in a process of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from cohortes.dbt_runs.results import LOG, RUN_RESULTS, failures
from cohortes.diagnostics.faults import BuildError
from cohortes.project import PACKAGE
from cohortes.project.cache import restore, storing
from cohortes.project.fingerprint import project_hash

# A model's name as it starts, and the share of the nodes that have started before it.
OnModel = Callable[[str, float], None]

_PARSE_CACHE = "target/partial_parse.msgpack"
_STARTED = re.compile(r"(\d+) of (\d+) START (?:sql|python) \w+ model \w+\.(\w+)")
_OPTIONS = (
    *("--project-dir", ".", "--profiles-dir", ".", "--log-path", str(Path(LOG).parent)),
    *("--no-use-colors", "--no-use-colors-file", "--log-level-file", "info"),
    *("--log-file-max-bytes", "0"),
)


class Dbt:
    """dbt takes seconds to import, so its process starts with the `with` block, ahead of `run`."""

    def __init__(self) -> None:
        self._waiting: subprocess.Popen[str] | None = None

    def __enter__(self) -> Self:
        self._waiting = _start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._waiting:
            with self._waiting as process:
                process.kill()

    def run(self, work: Path, *commands: Sequence[str], on_model: OnModel | None = None) -> None:
        """Run the commands in turn on the project in `work`. Raises BuildError if one fails."""
        (work / "target").mkdir(exist_ok=True)
        (work / RUN_RESULTS).unlink(missing_ok=True)
        # dbt checks its parse cache against every file, so any is safe.
        key = f"parsed-{project_hash()}-{len([*work.glob('dbt_packages/*')])}"
        is_parsed = (work / _PARSE_CACHE).exists() or restore(key, work / _PARSE_CACHE)
        order = {"folder": str(work.resolve()), "commands": [[*c, *_OPTIONS] for c in commands]}
        process, self._waiting = self._waiting or _start(), None
        output = _follow(process, json.dumps(order), on_model)
        if not is_parsed and (work / _PARSE_CACHE).exists():
            with suppress(OSError), storing(key) as draft:
                shutil.copyfile(work / _PARSE_CACHE, draft)
        if process.returncode:
            stopped = f"dbt's process ended with {process.returncode}"
            raise BuildError(failures(work) or "".join(output[-30:]).strip() or stopped)


def _start() -> "subprocess.Popen[str]":
    # With -P, no file beside the program or in the user's folder can stand in for a library.
    return subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("child.py")],
        env=_environment(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def _follow(process: "subprocess.Popen[str]", order: str, on_model: OnModel | None) -> list[str]:
    """Send the order, and return what the process printed once it has ended."""
    output = []
    with process:
        try:
            print(order, file=process.stdin, flush=True)
            for line in process.stdout or ():
                output.append(line)
                if on_model and (started := _STARTED.search(line)):
                    on_model(started[3], (int(started[1]) - 1) / int(started[2]))
            process.wait()
        except BaseException:
            process.kill()
            raise
    return output


def _environment() -> dict[str, str]:
    """Ours, without the user's settings for other dbt projects."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    paths = [*filter(None, kept.get("PYTHONPATH", "").split(os.pathsep)), str(PACKAGE.parent)]
    quiet = {"DO_NOT_TRACK": "1", "DBT_SEND_ANONYMOUS_USAGE_STATS": "false"}
    python = {"PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"}
    python["PYTHONPATH"] = os.pathsep.join(str(Path(path).resolve()) for path in paths)
    return {"OPENBLAS_NUM_THREADS": "1"} | kept | quiet | python
