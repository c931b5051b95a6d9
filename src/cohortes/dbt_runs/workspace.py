"""A folder in which dbt can run: a copy of the project, with the user's models as a package."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

from cohortes.dbt_runs.graph import Node
from cohortes.dbt_runs.own_models import OwnModels
from cohortes.loading.sources import run_tables, write_sources
from cohortes.project import PROJECT
from cohortes.project.fingerprint import project_files
from cohortes.release.database import DATABASE, connect
from cohortes.scenarios.catalogue import built_in_catalogue

# The macro `is_built` knows this selector by its name.
CHOSEN_METHODS = "chosen_methods"
OWN_PACKAGE = "dbt_packages/own"


def write_project(work: Path, own_models: OwnModels | None = None) -> None:
    """Copy the project into `work`, with the methods that were found listed in its vars."""
    for path in project_files():
        _copy(path, work / path.relative_to(PROJECT))
    project = _read_yaml(work / "dbt_project.yml")
    project["vars"]["methods"] = list(built_in_catalogue().models)
    if own_models:
        project["vars"]["own_methods"] = own_models.methods
        for name in own_models.files:
            _copy(own_models.folder / name, work / OWN_PACKAGE / name)
        _write_yaml(work / OWN_PACKAGE / "dbt_project.yml", own_models.project)
    _write_yaml(work / "dbt_project.yml", project)


def write_selector(work: Path, detail: str, left_out: Iterable[Node]) -> None:
    """Add the selector `chosen_methods`: the selector `detail`, without some nodes."""
    definition: list[dict[str, Any]] = [{"method": "selector", "value": detail}]
    # A test of a table that is left out still runs, unless it is left out too.
    if excluded := [
        {"method": "fqn", "value": fqn, "indirect_selection": "empty"}
        for fqn in sorted(node.fqn for node in left_out)
    ]:
        definition.append({"exclude": excluded})
    selectors = _read_yaml(work / "selectors.yml")
    selectors["selectors"].append({"name": CHOSEN_METHODS, "definition": {"union": definition}})
    _write_yaml(work / "selectors.yml", selectors)


def write_empty_database(work: Path) -> None:
    """For what dbt can do with no data. The plugin then loads none."""
    with connect(work / DATABASE, read_only=False) as database:
        write_sources(database, run_tables(threads=1))


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _read_yaml(path: Path) -> dict[str, Any]:
    return yaml.safe_load(path.read_text("utf-8"))


def _write_yaml(path: Path, content: dict[str, Any]) -> None:
    path.write_text(yaml.safe_dump(content, sort_keys=False), "utf-8")
