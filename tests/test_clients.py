"""Other programs on a release: read-only, and several at once while a build runs."""

import math
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from support import CHECKOUT, build

# `make test` installs DuckDB 1.0 and SQLAlchemy here, apart from the versions that cohortes uses.
CLIENTS = CHECKOUT / ".venv/clients"
TOTAL = "select sum(population) from population where scenario = 'short' and year = 2025"
OLD_DUCKDB = f"""
import duckdb, sys
assert duckdb.__version__ == "1.0.0"
database = duckdb.connect(sys.argv[1], read_only=True)
for (table,) in database.execute("show tables").fetchall():
    database.execute(f"select max(columns(*)) from {{table}}")
assert all(text for (text,) in database.execute("select comment from duckdb_tables()").fetchall())
for line in sys.stdin:
    print(database.execute("{TOTAL}").fetchone()[0], flush=True)
"""
SQLALCHEMY = f"""
import sqlalchemy, sys
engine = sqlalchemy.create_engine(f"duckdb:///{{sys.argv[1]}}?access_mode=READ_ONLY")
assert "indicators" in sqlalchemy.inspect(engine).get_table_names()
assert sqlalchemy.inspect(engine).get_columns("regions")[0]["name"] == "region"
with engine.connect() as connection:
    for line in sys.stdin:
        print(connection.execute(sqlalchemy.text("{TOTAL}")).scalar(), flush=True)
"""


def test_old_clients_keep_reading_while_another_build_is_published(what_ifs, tmp_path):
    if not CLIENTS.exists():
        pytest.skip("the old clients are not installed: run `make test`")
    (tmp_path / "latest").symlink_to(what_ifs.folder)
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    options["env"] = os.environ | {"PYTHONPATH": str(CLIENTS)}
    clients = [
        subprocess.Popen(
            [sys.executable, "-c", code, tmp_path / "latest/cohortes.duckdb"], **options
        )
        for code in (OLD_DUCKDB, SQLALCHEMY)
    ]

    def answers():
        for client in clients:
            client.stdin.write("\n")
        return [float(client.stdout.readline()) for client in clients]

    people = pd.read_parquet(what_ifs.folder / "parquet/population.parquet")
    expected = people.query("scenario == 'short' and year == 2025")["population"].sum()
    assert answers() == pytest.approx([expected] * 2)
    data = what_ifs.folder.parents[1] / "data"
    build(tmp_path, data, "--scenario=building", "--threads=1", "--memory-limit=600MB")
    assert answers() == pytest.approx([expected] * 2)
    assert (tmp_path / "latest").resolve().parent == tmp_path
    for client in clients:
        client.communicate()


def test_an_analysts_own_model_builds_on_a_release(what_ifs, tmp_path):
    (tmp_path / "release").symlink_to(what_ifs.folder)
    project = CHECKOUT / "examples/own_models"
    command = [Path(sys.executable).with_name("dbt"), "build", "--project-dir", project]
    command += ["--profiles-dir", project, "--target-path", tmp_path, "--log-path", tmp_path]
    subprocess.run(
        command, check=True, cwd=tmp_path, env=os.environ | {"COHORTES_RELEASE": "release"}
    )
    place = "where scenario = 'short' and region = '01' and year = 2025"
    pupils = what_ifs.value(f"select sum(population) from population {place} and age // 6 = 1")
    with duckdb.connect(tmp_path / "own_models.duckdb") as database:
        found = database.execute(f"select classrooms from primary_classrooms {place}").fetchall()
    assert found == [(math.ceil(pupils / 25),)]
