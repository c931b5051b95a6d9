"""The dbt project as an analyst meets it: its unit tests, its lineage, and models of their own."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import CHECKOUT, write_files

import cohortes
from cohortes.building.graph import compiled
from cohortes.cli import main
from cohortes.release.comparison import differing_rows, side_by_side
from cohortes.scenarios.catalogue import built_in_catalogue


@pytest.fixture
def work(what_ifs, tmp_path):
    return shutil.copytree(what_ifs.folder.parents[1] / "work", tmp_path / "work")


def dbt(work, *arguments):
    command = [Path(sys.executable).with_name("dbt"), *arguments, "--project-dir", "."]
    done = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    return done.stdout


def test_every_method_has_unit_tests_and_they_pass(what_ifs, work):
    dbt(work, "test", "--select", "test_type:unit")
    tests = json.loads((work / "target/manifest.json").read_text())["unit_tests"].values()
    results = json.loads((work / "target/run_results.json").read_text())["results"]
    assert len(results) == len(tests) >= 35
    methods = {name for name in built_in_catalogue().models if not name.startswith("notes__")}
    assert methods <= {test["model"] for test in tests}
    assert "unit_test" not in (what_ifs.folder / "dbt.log").read_text()


def test_dbt_goes_on_from_a_build(what_ifs, work):
    assert "PASS has_key_indicators" in dbt(
        work, "build", "--no-use-colors", "--select", "indicators+"
    )
    assert "one_region" in dbt(work, "show", "--select", "scenarios", "--limit", "50")


def test_dbt_and_the_compiled_project_give_the_same_release(what_ifs, what_ifs_again):
    direct = what_ifs_again
    assert direct.manifest["tables"].keys() == what_ifs.manifest["tables"].keys()
    comments = "select table_name, column_name, data_type, comment from duckdb_columns()"
    assert direct.frame(f"{comments} order by all").equals(
        what_ifs.frame(f"{comments} order by all")
    )
    with side_by_side(direct.folder, what_ifs.folder) as database:
        assert not any(differing_rows(database, name) for name in direct.manifest["tables"])


def test_the_lineage_runs_from_every_source_to_the_marts():
    graph = compiled()
    marts = graph.published("full")
    starts = [node for node in graph.nodes.values() if not node.parents]
    assert {node.kind for node in starts} == {"source", "seed"}
    assert {node.name for node in starts} <= graph.needed_for(marts)


def test_a_wrong_column_of_ones_own_method_is_named(tiny, tmp_path):
    models = shutil.copytree(CHECKOUT / "examples/models", tmp_path / "models")
    method = next(models.rglob("fertility__*.sql"))
    method.write_text(method.read_text().replace(" as rate", " as asfr"))
    write_files(tiny, {"scenarios.csv": "scenario,fertility\nmine,last_year"})
    with pytest.raises(cohortes.InputError) as raised:
        cohortes.build(tiny, scenarios=["mine"], models=models, out=tmp_path / "out")
    assert [(fault.file, fault.column) for fault in raised.value.faults] == [(str(method), "rate")]


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("models/Population.sql", "select 1"),
        ("seeds/regions.csv", "a\n1"),
        ("macros/mine.sql", "{% macro life_table(x) %}{% endmacro %}"),
        ("tests/accounts_balance.sql", "select 1"),
    ],
)
def test_a_name_of_ours_is_refused(tiny_original, tmp_path, capsys, file, text):
    models = write_files(tmp_path, {file: text})
    assert main(["check", str(tiny_original), "--models", str(models)]) == 2
    assert "is already one of cohortes" in capsys.readouterr().err


def test_models_in_a_data_set_are_not_loaded_unasked(tiny, capsys):
    shutil.copytree(CHECKOUT / "examples/models/models", tiny / "models")
    write_files(tiny, {"scenarios.csv": "scenario,fertility\nmine,last_year"})
    assert main(["check", str(tiny)]) == 2
    assert "'last_year' is not a known fertility" in capsys.readouterr().err
