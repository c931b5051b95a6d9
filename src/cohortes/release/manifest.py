"""manifest.json: what a release was built from, and with what."""

import json
import platform
from contextlib import suppress
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.text import read_text, sha256
from cohortes.project.fingerprint import PACKAGES, code_hash

if TYPE_CHECKING:
    from cohortes.planning.plan import Plan

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
_SECTIONS = ("options", "versions", "inputs", "tables", "files")


def write_manifest(
    folder: Path, plan: "Plan", tables: dict[str, dict[str, Any]], models: dict[str, str], name: str
) -> None:
    dataset = plan.dataset
    files = sorted(path for path in folder.iterdir() if path.is_file() and path.name != MANIFEST)
    files += sorted([*folder.glob("parquet/*/*"), *folder.glob("dbt/*")])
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
            "backtest_years": list(plan.backtest_years),
        },
        "requested": asdict(plan.options),
        "versions": {"python": platform.python_version(), "code": code_hash()}
        | {package: version(package) for package in PACKAGES},
        "inputs": dict(sorted(dataset.files.items())),
        "models": models,
        "tables": tables,
        "files": {path.relative_to(folder).as_posix(): sha256(path) for path in files},
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False)
    (folder / MANIFEST).write_text(text + "\n", encoding="utf-8")


def read_manifest(release: Path) -> dict[str, Any]:
    name = str(release / MANIFEST)
    try:
        manifest = json.loads(read_text(release / MANIFEST, name))
        if manifest["format_version"] > FORMAT_VERSION:
            raise InputError(Fault(name, "is of a later format", "Upgrade cohortes"))
        return manifest | {section: dict(manifest[section]) for section in _SECTIONS}
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(Fault(name, "is damaged", "Copy the release again")) from error


def is_summary(release: Path) -> bool:
    with suppress(InputError):
        return bool(read_manifest(release).get("requested", {}).get("detail") == "summary")
    return False
