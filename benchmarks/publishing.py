"""Publish a release to PostgreSQL and read it back; then time ten times its rows."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import psycopg
from postgres_server import running
from run import COHORTES, Cost, cost, report

from cohortes.release.database import DATABASE, connect, literal


def published(release: Path, url: str, schema: str) -> Cost:
    command = "publish", url, "--release", release, "--schema", schema
    return cost(*COHORTES, *command, folder=release)


def rows_read_back(release: Path, url: str, schema: str, file: Path) -> int:
    """Every row of every table must be the release's own, to the bit."""
    count = 0
    with (
        duckdb.connect(release / DATABASE, read_only=True) as database,
        psycopg.connect(url) as server,
    ):
        for (name,) in database.execute("select table_name from duckdb_tables()").fetchall():
            statement = f"copy {schema}.{name} to stdout (format csv, header)"
            with server.cursor().copy(statement.encode()) as stream, file.open("wb") as rows:
                rows.writelines(stream)
            table = database.table(name)
            types = dict(zip(table.columns, map(str, table.types), strict=True))
            options = f"columns = {types}, header = true, allow_quoted_nulls = false"
            read = database.sql(f"from read_csv({literal(file)}, {options})")
            if len(read) != len(table) or len(table.except_(read)):
                sys.exit(f"{name} came back changed")
            count += len(table)
    return count


def tenfold(release: Path, copy: Path) -> Path:
    """With each scenario's rows under ten names."""
    shutil.copytree(release, copy, copy_function=shutil.copyfile)
    with connect(copy / DATABASE, read_only=False) as database:
        for (name,) in database.execute("select table_name from duckdb_tables()").fetchall():
            if "scenario" in database.table(name).columns:
                database.execute(f"""
                    insert into {name}
                    select rows.* replace (scenario || copy as scenario)
                    from {name} as rows cross join range(9) as copies (copy)
                    order by copy, rows.rowid
                """)
    return copy


if __name__ == "__main__":
    given = Path(sys.argv[1]).resolve()
    with TemporaryDirectory() as scratch, running("benchmark") as address:
        small = published(given, address, "once")
        equal = rows_read_back(given, address, "once", Path(scratch) / "rows.csv")
        print(f"{equal:,} rows came back equal.")
        large = published(tenfold(given, Path(scratch) / "tenfold"), address, "tenfold")
    report("Publishing ten times the rows", large.seconds, small.seconds)
    report("Its peak memory", large.gigabytes, small.gigabytes, "GB")
