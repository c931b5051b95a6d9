"""The tables that depend on the data alone, kept from one build for the next."""

from collections.abc import Iterable
from contextlib import suppress

import duckdb

from cohortes.planning.plan import Plan
from cohortes.project.cache import storing
from cohortes.project.fingerprint import code_hash, hash_of
from cohortes.release.database import literal

_OF_SCENARIOS = ("scenarios.", "assumptions.", "projections", "supplied")


def past_key(plan: Plan) -> str:
    files, frame = plan.dataset.files, plan.frame
    data = {k: v for k, v in files.items() if not k.lower().startswith(_OF_SCENARIOS)}
    return "past-" + hash_of([code_hash(), data, frame.base_year, frame.tree.root, plan.is_blind])


def keep_past(database: duckdb.DuckDBPyConnection, tables: Iterable[str], key: str) -> None:
    with suppress(OSError, duckdb.Error), storing(key) as draft:
        database.execute(f"attach {literal(draft)} as kept")
        try:
            for name in sorted(tables):
                database.execute(f"create table kept.{name} as from {name}")
        finally:
            database.execute("detach kept")
