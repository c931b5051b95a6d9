"""cohortes as a package of another dbt project, on that project's own tables."""

import json
import shutil

import duckdb
import pandas as pd
import pyarrow as pa
import pytest
import yaml
from support import CHECKOUT, build, dbt, real_data, write_files

from cohortes.loading.user_tables import checked_tables

# She has a macro and a generic test with names of ours, and not the flag that the example sets.
NAMESAKES = {
    "macros/life_table.sql": "{% macro life_table() %}nonsense{% endmacro %}",
    "tests/generic/has_key.sql": "{% test has_key(model, key) %}select 1{% endtest %}",
}


def installed_example(folder, **settings):
    ignored = shutil.ignore_patterns("dbt_packages", "target", "*.duckdb", "package-lock.yml")
    shutil.copytree(CHECKOUT / "examples/package", folder, ignore=ignored)
    project = yaml.safe_load((folder / "dbt_project.yml").read_text())
    del project["flags"]["require_ref_searches_node_package_before_root"]
    (folder / "dbt_project.yml").write_text(yaml.safe_dump(project | settings))
    (folder / "packages.yml").write_text(yaml.safe_dump({"packages": [{"local": str(CHECKOUT)}]}))
    dbt(write_files(folder, NAMESAKES), "deps")
    return folder


def assert_same_figures(project, release):
    with duckdb.connect(project / "town_planning.duckdb", read_only=True) as database:
        for table in ("indicators", "population", "components", "life_tables", "regions"):
            hers = database.sql(f"from main_cohortes.{table} order by all").df()
            assert len(hers)
            ours = release.frame(f"from {table} order by all")
            pd.testing.assert_frame_equal(hers, ours, rtol=1e-9, atol=1e-9)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = installed_example(tmp_path_factory.mktemp("package") / "town")
    dbt(folder, "build")
    return folder


def test_plain_dbt_build_gives_the_commands_figures(example, tmp_path):
    variables = yaml.safe_load((example / "dbt_project.yml").read_text())["vars"]["cohortes"]
    data = write_files(tmp_path / "data", {"dataset.yml": "name: town"})
    with duckdb.connect(example / "town_planning.duckdb", read_only=True) as database:
        for table in ("regions", "population", "births", "deaths", "scenarios", "assumptions"):
            database.sql(f"from {variables[table]}").df().to_csv(data / f"{table}.csv", index=False)
        when = "scenario = 'more_children' and year = 2032"
        [(pupils,)] = database.sql(f"select sum(pupils) from pupils where {when}").fetchall()
    chosen = [f"--scenario={name}" for name in variables["build_scenarios"]]
    release = build(tmp_path, data, *chosen)
    assert_same_figures(example, release)
    children = f"select sum(population) from population where {when} and age between 6 and 11"
    assert pupils == pytest.approx(release.value(children), abs=1)


def test_a_bad_row_fails_a_test_that_names_its_table_row_and_cause(example, tmp_path):
    project = shutil.copytree(example, tmp_path / "town", symlinks=True)
    births = project / "models/births.sql"
    births.write_text(births.read_text() + "union all select 2019, '03', 5")
    output = dbt(project, "build", "--select", "births+", "--no-use-colors", passes=False)
    assert "FAIL 1 user_tables_have_no_faults" in output
    assert "births/births, row 5, column region: '03' is not a known region" in output
    assert "(the row has year 2019, region 03, count 5)" in output


@pytest.mark.study
def test_a_student_town_as_seeds_beside_a_model_called_regions(tmp_path):
    data, tables = real_data("../cases/accounts/student-town"), ("population", "births", "deaths")
    variables = {table: f"my_{table}" for table in ("regions", *tables)}
    project = installed_example(tmp_path / "town", vars={"cohortes": variables})
    for table, seed in variables.items():
        shutil.copyfile(data / f"{table}.csv", project / f"seeds/{seed}.csv")
    dbt(project, "build")
    assert_same_figures(project, build(tmp_path, data))


def faults_of(tables, **options):
    """Of the rows that the model `user_tables` would have."""
    names = ("base_year", "origin", "reference_date", "credit", "synthetic", "own_methods")
    blank = dict.fromkeys((*names, "build_scenarios", "build_region", "methods"), ())
    rows = [
        {"path": path, "column_name": name, "cells": list(cells)}
        for path, columns in (tables | {"vars": blank | {"dataset_name": ["x"]} | options}).items()
        for name, cells in columns.items()
    ]
    [faults] = checked_tables(pa.Table.from_pylist(rows))["faults"].to_pylist()
    return [json.loads(fault) for fault in faults]


def test_a_missing_table_and_a_wrong_option_name_their_vars():
    counts = {"year": ["2019"], "count": ["10"]}
    tables = {"regions/r": {"region": ["A"]}, "population/p": counts, "births/b": counts}
    [fault] = faults_of(tables)
    assert (fault["file"], fault["cause"]) == ("vars", "deaths is missing")
    assert "`deaths: my_deaths`" in fault["remedy"]
    [fault] = faults_of(tables | {"deaths/d": counts}, base_year=["last"])
    assert (fault["file"], fault["cause"]) == ("vars", "base_year 'last' is not a year")
