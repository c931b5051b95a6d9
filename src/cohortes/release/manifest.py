"""manifest.json: what a release was built from, and with what."""

import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cohortes.plan import Plan
from cohortes.release.reuse import PACKAGES, code_hash

FORMAT_VERSION = 1
MANIFEST = "manifest.json"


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
            "backtest": plan.backtest,
        },
        "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        "code": code_hash(),
        "inputs": dict(sorted(dataset.files.items())),
        "tables": tables,
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False)
    (folder / MANIFEST).write_text(text + "\n", encoding="utf-8")
