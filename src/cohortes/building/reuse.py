"""What one build leaves for the next. Each file is named by a hash of all that it follows from."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from cohortes.building.selection import Graph
from cohortes.fingerprint import code_hash, hash_of
from cohortes.plan import Plan
from cohortes.release.database import connect, literal

_OF_SCENARIOS = ("scenarios.", "assumptions.", "projections")
_MOST_BYTES = 3 * 1024**3
_DEFINITIONS = """
    select table_name, format('create table {} ({})', table_name,
        string_agg(format('"{}" {}', column_name, data_type), ', ' order by column_index))
    from duckdb_columns() where not internal group by table_name
"""


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cohortes"


def past_key(plan: Plan) -> str:
    files, frame = plan.dataset.files, plan.frame
    data = {k: v for k, v in files.items() if not k.lower().startswith(_OF_SCENARIOS)}
    return hash_of([code_hash(), data, frame.base_year, frame.tree.root, plan.is_blind])


class Store:
    """A cache that cannot be read or written only costs time."""

    def __init__(self, plan: Plan, graph: Graph) -> None:
        self._graph, self._idle = graph, graph.idle(plan.methods)
        self._past = cache_folder() / f"past-{past_key(plan)}.duckdb"
        self._empty = cache_folder() / f"methods-{code_hash()}.json"

    def start(self, database: Path) -> set[str]:
        """Begin `database` with the stored past and with idle models empty. Returns its tables."""
        with suppress(OSError, ValueError, duckdb.Error):
            with suppress(FileNotFoundError):
                shutil.copyfile(self._past, database)
                self._past.touch()
            with connect(database, read_only=False) as connection:
                definitions = json.loads(self._empty.read_bytes()) if self._empty.exists() else {}
                for name in self._idle.intersection(definitions) - _tables(connection):
                    connection.execute(definitions[name])
                return _tables(connection)
        database.unlink(missing_ok=True)
        for file in (self._past, self._empty):
            with suppress(OSError):
                file.unlink()
        return set()

    def keep(self, database: Path) -> None:
        with suppress(OSError, duckdb.Error), connect(database, read_only=False) as connection:
            definitions = dict(connection.execute(_DEFINITIONS).fetchall())
            if not self._empty.exists() and self._graph.of_methods <= definitions.keys():
                with replacing(self._empty) as draft:
                    draft.write_text(json.dumps(definitions), "utf-8")
            if not self._past.exists():
                with replacing(self._past) as draft:
                    self._copy_past(connection, set(definitions), draft)
                _forget_oldest()

    def _copy_past(self, connection: duckdb.DuckDBPyConnection, built: set[str], to: Path) -> None:
        connection.execute(f"attach {literal(to)} as kept")
        # A mart is built afresh, with its comments, and so is whatever an idle model left empty.
        whole = self._graph.tables_of_the_data - self._idle - set(self._graph.marts)
        for name in sorted(whole & built):
            connection.execute(f"create table kept.{name} as from {name}")
        for name in sorted(self._graph.keeping_past & built):
            rows = f"from {name} where scenario = 'observed'"
            connection.execute(f"create table kept.past__{name} as {rows}")
        connection.execute("detach kept")


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """A name to write under, so that no other build sees half a file."""
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_suffix(f".{os.getpid()}.draft")
    try:
        yield draft
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def _tables(connection: duckdb.DuckDBPyConnection) -> set[str]:
    return {name for (name,) in connection.execute("show tables").fetchall()}


def _forget_oldest() -> None:
    newest_first = sorted(cache_folder().iterdir(), key=lambda file: -file.stat().st_mtime)
    size = 0
    for file in newest_first[1:]:
        size += file.stat().st_size
        if size > _MOST_BYTES and file.name.startswith("past-"):
            file.unlink()
