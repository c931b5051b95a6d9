"""Hashes of the code that a result follows from."""

import hashlib
import json
from functools import cache
from importlib.metadata import version
from pathlib import Path

from cohortes.inputs.text import sha256
from cohortes.project import PACKAGE, PROJECT

PACKAGES = ("cohortes", "dbt-core", "dbt-duckdb", "duckdb", "numpy", "pandas", "pyarrow", "scipy")
_OF_PROJECT = (
    *("*.yml", "analyses/**/*", "macros/**/*", "materializations/*", "models/**/*", "seeds/**/*"),
    *("snapshots/**/*", "tests/**/*.sql", "tests/**/*.yml", "tests/fixtures/*.csv"),
)


def project_files() -> list[Path]:
    paths = (path for pattern in _OF_PROJECT for path in PROJECT.glob(pattern))
    return [p for p in paths if p.is_file() and not p.name.startswith(".") and p.suffix != ".pyc"]


@cache
def code_hash() -> str:
    """An installed copy holds the dbt project, and gets the same hash as a checkout."""
    files = [(PACKAGE, p) for p in PACKAGE.glob("**/*.py") if PACKAGE / "dbt" not in p.parents]
    files += [(PROJECT, path) for path in project_files()]
    contents = {path.relative_to(top).as_posix(): sha256(path) for top, path in files}
    return hash_of([contents, [version(package) for package in PACKAGES]])


@cache
def project_hash() -> str:
    """Of what dbt's parsed and compiled project follows from, and of our way of storing it."""
    contents = {path.relative_to(PROJECT).as_posix(): sha256(path) for path in project_files()}
    readers = [sha256(path) for path in sorted(PACKAGE.glob("dbt_runs/*.py"))]
    return hash_of([contents, readers, version("dbt-core"), version("dbt-duckdb")])


def hash_of(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]
