"""What dbt writes about a run."""

import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

LOG, MANIFEST, RUN_RESULTS = "dbt.log", "target/manifest.json", "target/run_results.json"
# Where a release keeps each. Its own manifest has the name of dbt's.
IN_A_RELEASE = {LOG: LOG, MANIFEST: "dbt/manifest.json", RUN_RESULTS: "dbt/run_results.json"}


def read_manifest(work: Path) -> dict[str, Any]:
    return json.loads((work / MANIFEST).read_bytes())


def built_ids(work: Path) -> list[str]:
    return [result["unique_id"] for result in _results(work / RUN_RESULTS, ["success"])]


def failures(work: Path) -> str:
    """A line for each node that failed. Of a traceback, which stays in the log, only the end."""
    with suppress(OSError, ValueError):
        return "\n".join(map(_line, _results(work / RUN_RESULTS, ["error", "fail"])))
    return ""


def warned_tests(release: Path) -> list[str]:
    """A line for each test that found rows, and that is set only to warn of them."""
    return [_line(result) for result in _results(release / IN_A_RELEASE[RUN_RESULTS], ["warn"])]


def _results(file: Path, statuses: Collection[str]) -> list[dict[str, Any]]:
    results = json.loads(file.read_bytes())["results"]
    return [result for result in results if result["status"] in statuses]


def _line(result: dict[str, Any]) -> str:
    message = (result["message"] or "").strip()
    if "Traceback" in message:
        message = message.splitlines()[-1].strip()
    return f"{result['unique_id'].split('.')[2]}: {message}"
