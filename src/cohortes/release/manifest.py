"""manifest.json: what a release was built from, and with what."""

import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cohortes.plan import Plan
from cohortes.release.freezing import sha256

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
_PACKAGES = ("cohortes", "dbt-core", "dbt-duckdb", "duckdb", "numpy", "pandas", "pyarrow", "scipy")


def write_manifest(folder: Path, name: str, plan: Plan, tables: dict[str, dict[str, Any]]) -> None:
    dataset = plan.dataset
    manifest = {
        "format_version": FORMAT_VERSION,
        "name": name,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "dataset": dataset.description.name,
        "synthetic": dataset.description.synthetic,
        "credit": dataset.description.credit,
        "options": {
            "base_year": plan.frame.base_year,
            "region": plan.frame.tree.root,
            "scenarios": [resolved.scenario.name for resolved in plan.scenarios],
        },
        "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "inputs": {file: sha256(dataset.folder / file) for file in sorted(dataset.files)},
        "tables": tables,
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False)
    (folder / MANIFEST).write_text(text + "\n", encoding="utf-8")
