"""A user's folder of models, macros, seeds and tests. They are code, and run only when named."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from cohortes.dbt_runs.graph import PACKAGE_NAME
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.text import read_text, sha256
from cohortes.project import PROJECT
from cohortes.project.cache import cache_folder
from cohortes.project.fingerprint import hash_of
from cohortes.release.database import connect
from cohortes.scenarios.catalogue import Catalogue, built_in_catalogue

PARTS = ("models", "macros", "seeds", "tests")
_PROJECT_FILE = "dbt_project.yml"
_DESCRIBED = {"+persist_docs": {"relation": True, "columns": True}}
_DEFAULTS: dict[str, dict[str, Any]] = {
    "models": {"+materialized": "table"} | _DESCRIBED,
    "seeds": _DESCRIBED,
}


@dataclass(frozen=True)
class OwnModels:
    """dbt runs them as a package, whose dbt_project.yml is `project`.

    `files` has the hash of each file, by its path within `folder`.
    """

    folder: Path
    files: dict[str, str]
    project: dict[str, Any]
    catalogue: Catalogue

    @property
    def methods(self) -> list[str]:
        return sorted({*self.catalogue.models} - {*built_in_catalogue().models})

    def remember(self) -> None:
        """So that `verify` can find a folder that this user has chosen to run."""
        with suppress(OSError):
            cache_folder().mkdir(parents=True, exist_ok=True)
            _memo(self.files).write_text(str(self.folder.resolve()), "utf-8")

    def missing_columns(self, database: Path) -> Iterator[Fault]:
        """The columns that the user's methods should have returned, and did not."""
        project = yaml.safe_load((PROJECT / _PROJECT_FILE).read_text("utf-8"))
        query = "select column_name from duckdb_columns() where table_name = ?"
        with connect(database) as connection:
            for file in (file for file in self.files if Path(file).stem in self.methods):
                name = Path(file).stem
                needed = project["vars"]["method_columns"].get(name.split("__")[0], [])
                held = {column for (column,) in connection.execute(query, [name]).fetchall()}
                remedy = f"Return these: {', '.join(needed)}. It has {', '.join(sorted(held))}"
                for column in (column for column in needed if held and column not in held):
                    place = str(self.folder / file)
                    yield Fault(place, "the column is missing", remedy, column=column)


def read_own_models(folder: Path) -> OwnModels:
    paths = [path for part in PARTS for path in sorted((folder / part).rglob("[!.]*"))]
    paths = [path for path in paths if path.is_file() and "__pycache__" not in path.parts]
    if not paths:
        remedy = f"Give the folder that holds any of {', '.join(f'{part}/' for part in PARTS)}"
        raise InputError(Fault(str(folder), "holds no model", remedy))
    if faults := list(_taken_names(folder, paths)):
        raise InputError(faults)
    paths += folder.glob(_PROJECT_FILE)
    files = {path.relative_to(folder).as_posix(): sha256(path) for path in paths}
    catalogue = built_in_catalogue().with_folder(folder / "models")
    return OwnModels(folder, files, _project(folder / _PROJECT_FILE), catalogue)


def remembered_models(files: dict[str, str]) -> OwnModels | None:
    """The folder with just these files, if this user has built with it on this machine."""
    with suppress(OSError, InputError):
        found = read_own_models(Path(_memo(files).read_text("utf-8")))
        return found if found.files == files else None
    return None


def _memo(files: dict[str, str]) -> Path:
    return cache_folder() / f"models-{hash_of(files)}.txt"


def _project(file: Path) -> dict[str, Any]:
    """The folder's dbt_project.yml, if it has one, over our defaults."""
    try:
        given = {"name": "own"} | (
            yaml.safe_load(read_text(file, str(file))) if file.exists() else {}
        )
        project = given | {key: plain | (given.get(key) or {}) for key, plain in _DEFAULTS.items()}
    except (yaml.YAMLError, TypeError) as error:
        remedy = "Correct it, or remove it: the folder needs none"
        raise InputError(Fault(str(file), f"is no dbt project ({error})", remedy)) from error
    if project["name"] == PACKAGE_NAME:
        raise InputError(Fault(str(file), f"{PACKAGE_NAME} is our project's name", "Rename yours"))
    return project


def _taken_names(folder: Path, paths: Iterable[Path]) -> Iterator[Fault]:
    """A release has one table of a name, and a scenario can choose one method by a name."""
    taken = {path.stem: "a published table" for path in PROJECT.glob("models/marts/*.sql")}
    taken |= dict.fromkeys(built_in_catalogue().models, "a method")
    suffixes = {"models": (".sql", ".py"), "seeds": (".csv",)}
    for path in paths:
        is_table = path.suffix in suffixes.get(path.relative_to(folder).parts[0], ())
        if is_table and (name := path.stem.lower()) in taken:
            yield Fault(str(path), f"{name} is already {taken[name]} of cohortes", "Rename it")
