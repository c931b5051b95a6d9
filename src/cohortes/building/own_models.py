"""A user's folder of models, macros, seeds and tests. They are code, and run only when named."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.text import read_text, sha256
from cohortes.project import PROJECT
from cohortes.project.cache import cache_folder
from cohortes.project.fingerprint import hash_of
from cohortes.release.database import connect
from cohortes.scenarios.catalogue import Catalogue, built_in_catalogue

PARTS = ("models", "macros", "seeds", "tests")
# The folder that holds them, within each of dbt's.
OWN = "own"


@dataclass(frozen=True)
class OwnModels:
    """`files` has the hash of each file, by its path within `folder`."""

    folder: Path
    files: dict[str, str]
    catalogue: Catalogue

    def remember(self) -> None:
        """So that `verify` can find a folder that this user has chosen to run."""
        with suppress(OSError):
            cache_folder().mkdir(parents=True, exist_ok=True)
            _memo(self.files).write_text(str(self.folder.resolve()), "utf-8")

    def wrong_columns(self, database: Path) -> Iterator[Fault]:
        project = yaml.safe_load((PROJECT / "dbt_project.yml").read_text("utf-8"))
        query = "select column_name from duckdb_columns() where table_name = ?"
        with connect(database) as connection:
            for file in self.files:
                name = Path(file).stem
                needed = project["vars"]["method_columns"].get(name.split("__")[0], [])
                held = {column for (column,) in connection.execute(query, [name]).fetchall()}
                for column in (c for c in needed if held and "__" in name and c not in held):
                    remedy = f"Return these: {', '.join(needed)}. It has {', '.join(sorted(held))}"
                    yield Fault(
                        str(self.folder / file), "the column is missing", remedy, None, column
                    )


def read_own_models(folder: Path) -> OwnModels:
    paths = [path for part in PARTS for path in sorted((folder / part).rglob("[!.]*"))]
    paths = [path for path in paths if path.is_file() and "__pycache__" not in path.parts]
    if not paths:
        remedy = f"Give the folder that holds any of {', '.join(f'{part}/' for part in PARTS)}"
        raise InputError(Fault(str(folder), "holds no model", remedy))
    ours = {name: "one of cohortes" for p in _project_files() for name in _names_in(p, PROJECT)}
    faults = []
    for path in paths:
        for name in _names_in(path, folder):
            if name in ours:
                faults.append(Fault(str(path), f"the {name} is already {ours[name]}", "Rename it"))
            ours[name] = f"in {path}"
    if faults:
        raise InputError(faults)
    files = {path.relative_to(folder).as_posix(): sha256(path) for path in paths}
    return OwnModels(folder, files, built_in_catalogue().with_folder(folder / "models"))


def remembered(files: dict[str, str]) -> OwnModels | None:
    with suppress(OSError, InputError):
        found = read_own_models(Path(_memo(files).read_text("utf-8")))
        return found if found.files == files else None
    return None


def _memo(files: dict[str, str]) -> Path:
    return cache_folder() / f"models-{hash_of(files)}.txt"


def _project_files() -> Iterator[Path]:
    for part in ("models", "macros", "materializations", "seeds/reference"):
        yield from (PROJECT / part).rglob("*.*")
    yield from (PROJECT / "tests").glob("*/*.sql")


def _names_in(path: Path, top: Path) -> list[str]:
    part = path.relative_to(top).parts[0]
    if part in ("macros", "materializations") or "generic" in path.parts:
        blocks = read_text(path, str(path)).replace("{%-", "{%").split("{%")[1:]
        words = (block.replace("(", " ").replace(",", " ").split() for block in blocks)
        return [
            f"macro {w[1]}" for w in words if w[:1] in (["macro"], ["test"], ["materialization"])
        ]
    if part == "tests":
        return [f"test {path.stem}"] * (path.suffix == ".sql")
    is_table = path.suffix in ((".csv",) if part == "seeds" else (".sql", ".py"))
    return [f"table {path.stem.lower()}"] * is_table
