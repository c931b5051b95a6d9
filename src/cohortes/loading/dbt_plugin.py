"""What dbt-duckdb calls as it opens its database: see profiles.yml."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin


class Plugin(BasePlugin):
    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        """A build's own sources are kept. Any others are read from the data set again."""
        try:
            [(memory, is_fixed)] = conn.sql(
                "select memory, is_fixed from cohortes_plan.resources"
            ).fetchall()
        except duckdb.CatalogException:
            memory, is_fixed = None, False
        if memory:
            conn.execute(f"set memory_limit = '{memory}B'")
        if not is_fixed:
            _load(conn)


def _load(database: duckdb.DuckDBPyConnection) -> None:
    # dbt imports this module whatever it is asked to do, and these take a second.
    from cohortes.loading import sources
    from cohortes.planning.dataset import read_dataset
    from cohortes.planning.plan import Options, make_plan
    from cohortes.sample.writing import write_sample

    with TemporaryDirectory() as scratch:
        folder = Path(os.environ.get("COHORTES_DATASET") or write_sample(Path(scratch)))
        plan = make_plan(read_dataset(folder), Options())
    sources.write_sources(
        database, sources.plan_tables(plan) | sources.run_tables(2, is_fixed=False)
    )
