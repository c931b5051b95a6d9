"""A data set and a release that each released version made, and the programs written against it."""

import inspect
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile

import pytest
from support import CHECKOUT, Release, build, output_of, write_files

import cohortes
from cohortes.cli import _parser
from cohortes.sample.municipal import write_municipalities
from cohortes.sample.writing import write_sample

pytestmark = pytest.mark.study
RELEASED = ("4ceecf7", "782e950")
FLAGS = """
import json
from cohortes.cli import _parser
commands = _parser()._subparsers._group_actions[0].choices
print(json.dumps({name: list(each._option_string_actions) for name, each in commands.items()}))
"""
SIGNATURES = """
import inspect, json, cohortes
found = {name: getattr(cohortes, name) for name in getattr(cohortes, "__all__", [])}
names = [name for name in found if callable(found[name]) and not name.endswith("Error")]
print(json.dumps({name: list(inspect.signature(found[name]).parameters) for name in names}))
"""
COLUMNS = "select table_name, column_name, data_type from duckdb_columns() where not internal"


@pytest.fixture(scope="module", params=RELEASED)
def old(request, tmp_path_factory):
    """Its folder, and how to run its code."""
    folder = tmp_path_factory.mktemp(f"version {request.param}")
    archive = subprocess.run(["git", "archive", request.param], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        pytest.skip("this copy of the project has no git history")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "code", filter="data")
    environment = os.environ | {
        "PYTHONPATH": str(folder / "code/src"),
        "XDG_CACHE_HOME": str(folder),
    }

    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=folder, env=environment, text=True)

    sample = "from cohortes.sample.writing import *; write_sample(Path('data'), regions=2)"
    python("-c", sample)
    python("-m", "cohortes", "build", "data", "--scenario=constant", "--name=old")
    return folder, python


def test_its_release_opens_verifies_exports_and_compares(old, tmp_path):
    folder, _ = old
    was = Release(folder / "releases/old")
    assert "matches its manifest" in output_of("verify", was.folder)
    assert "2070" in output_of("query", "--release", was.folder, "select max(year) from indicators")
    output_of("export", "--release", was.folder, "--round", "--out", tmp_path / "export")
    now = build(tmp_path, folder / "data", "--scenario=constant")
    assert "code" in output_of("diff", was.folder, now.folder)
    columns = [set(each.frame(COLUMNS).itertuples(index=False)) for each in (was, now)]
    assert columns[0] <= columns[1]
    people = [each.indicator("population", "constant", "ROOT", 2035) for each in (was, now)]
    assert people[1] == pytest.approx(people[0], rel=0.005)


def test_its_folder_of_models_still_builds(old, tmp_path):
    folder, _ = old
    if not (models := folder / "code/examples/models").exists():
        pytest.skip("this version took no --models")
    data = shutil.copytree(folder / "data", tmp_path / "data")
    write_files(data, {"scenarios.csv": "scenario,years,fertility\nmine,3,last_year"})
    now = build(tmp_path, data, "--scenario=mine", "--models", models)
    assert now.statuses["every_pupil_has_a_seat"] == "pass"
    assert now.value("select min(classrooms) from primary_classrooms") > 0
    years = ("mine", 2020), ("observed", 2019)
    mine, last = (now.indicator("total_fertility", name, "ROOT", year) for name, year in years)
    assert mine == pytest.approx(1.1 * last, rel=0.005)


def test_its_python_functions_take_the_same_arguments(old):
    _, python = old
    for name, arguments in json.loads(python("-c", SIGNATURES)).items():
        assert set(arguments) <= set(inspect.signature(getattr(cohortes, name)).parameters), name


def test_its_commands_flags_targets_and_functions_are_still_there(old):
    folder, python = old
    commands = _parser()._subparsers._group_actions[0].choices
    for name, flags in json.loads(python("-c", FLAGS)).items():
        assert set(flags) <= set(commands[name]._option_string_actions)
    was, now = (
        set(re.search(r"\.PHONY:((.*\\\n)*.*)", (top / "Makefile").read_text())[1].split())
        for top in (folder / "code", CHECKOUT)
    )
    assert was <= now
    assert callable(write_sample)
    assert callable(write_municipalities)
