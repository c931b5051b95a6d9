"""A folder of the user's own models, and dbt's features in it or in the project itself."""

import json
import os
import shutil

import pytest
from small_tables import empty_database
from support import CHECKOUT, build, write_files
from support import cohortes as command

import cohortes
from cohortes.cli import main
from cohortes.dbt_runs.graph import Graph, nodes_of
from cohortes.preview.replay import Replay
from cohortes.project.fingerprint import project_files

SHORT = {"scenarios.csv": "scenario,years,regional_years\nshort,2,2"}
FEATURES = {
    "dbt_project.yml": "name: mine\non-run-start: ['create table main.started as select 7 as x']",
    # We have a model and a macro of these names too.
    "models/history.sql": "select {{ life_table() }} + x as x from main.started",
    "macros/mine.sql": "{% macro life_table() %}1{% endmacro %}",
    "models/hooked.sql": """
        {{ config(post_hook='update {{ this }} set x = x * 2', alias='twice 8', schema='apart') }}
        select x from {{ ref('history') }}
    """,
    "models/checked.sql": "select 1 as x",
    "models/_models.yml": json.dumps(
        {
            "models": [
                {"name": "hooked", "description": "It's doubled."},
                {
                    "name": "checked",
                    "config": {"contract": {"enforced": True}},
                    "columns": [
                        {"name": "x", "data_type": "int", "constraints": [{"type": "not_null"}]}
                    ],
                },
            ]
        }
    ),
    "models/grown.sql": "{{ config(materialized='incremental') }} select 1 as x",
    "tests/only_warns.sql": "{{ config(severity='warn') }} select * from {{ ref('hooked') }}",
}


@pytest.fixture(scope="module")
def featured(tiny_original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("features")
    data = write_files(shutil.copytree(tiny_original, folder / "data"), SHORT)
    models = write_files(folder / "mine", FEATURES)
    return build(folder, data, "--scenario=short", "--detail=summary", "--models", models)


def test_hooks_aliases_schemas_and_names_like_ours_act_as_in_dbt(featured):
    assert featured.value('select x from "twice 8"') == (1 + 7) * 2
    comment = "select comment from duckdb_tables() where table_name = 'twice 8'"
    assert featured.value(comment) == "It's doubled."
    assert {"history", "twice 8", "checked", "grown"} <= featured.manifest["tables"].keys()
    assert featured.value("select max(year) from indicators") == 2022


def test_a_test_that_only_warns_is_told_and_stops_nothing(featured):
    assert featured.statuses["only_warns"] == "warn"
    assert "only_warns: Got 1 result" in featured.output
    assert "Every test passed" not in featured.output


def test_the_release_keeps_what_dbt_wrote(featured):
    files = "dbt/manifest.json", "dbt/run_results.json"
    (invocation,) = {
        json.loads((featured.folder / file).read_text())["metadata"]["invocation_id"]
        for file in files
    }
    assert invocation in (featured.folder / "dbt.log").read_text()
    assert {*files, "dbt.log"} <= featured.manifest["files"].keys()


def test_a_preview_refuses_each_feature_by_its_name(featured):
    manifest = json.loads((featured.folder / "dbt/manifest.json").read_text())
    graph = Graph(nodes_of(manifest).values())
    with pytest.raises(cohortes.BuildError) as raised, empty_database() as database:
        Replay(database, graph, 1).run(graph.nodes)
    assert str(raised.value).splitlines()[:-1] == [
        "mine.checked: a preview cannot replay `constraints`",
        "mine.grown: a preview cannot replay `incremental`",
        "mine.hooked: a preview cannot replay `post-hook`",
        "mine.mine-on-run-start-0: a preview cannot replay `on-run-start`",
        "mine.only_warns: a preview cannot replay `severity`",
    ]


@pytest.mark.study
def test_a_test_a_hook_and_a_constraint_added_to_the_project_stop_a_build(tiny, tmp_path):
    copy = tmp_path / "checkout"
    shutil.copytree(CHECKOUT / "src", copy / "src")
    files = {path.relative_to(CHECKOUT): path.read_text() for path in project_files()}
    for name, text in files.items():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_text(text)
    changes = {
        "tests/always_fails.sql": "select 1",
        "models/marts/hooked.sql": """
            {{ config(contract={'enforced': false}, pre_hook="select error('the hook ran')") }}
            select 1 as x
        """,
        "models/marts/checked.sql": "select null::int as x",
        "models/marts/_checked.yml": FEATURES["models/_models.yml"],
    }
    write_files(copy, changes)
    options = "--scenario=short", "--detail=summary", "--out", tmp_path / "out"
    environment = os.environ | {"PYTHONPATH": str(copy / "src")}
    done = command("build", write_files(tiny, SHORT), *options, env=environment)
    assert done.returncode == 1
    for said in ("always_fails: Got 1 result", "the hook ran", "NOT NULL constraint failed"):
        assert said in done.stderr
    assert not (tmp_path / "out/latest").exists()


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
        ("models/fertility__beta.sql", "select 1"),
    ],
)
def test_the_name_of_a_published_table_or_of_a_method_is_refused(
    tiny_original, tmp_path, capsys, file, text
):
    models = write_files(tmp_path, {file: text})
    assert main(["check", str(tiny_original), "--models", str(models)]) == 2
    assert "of cohortes. Rename it" in capsys.readouterr().err


def test_models_in_a_data_set_are_not_loaded_unasked(tiny, capsys):
    shutil.copytree(CHECKOUT / "examples/models/models", tiny / "models")
    write_files(tiny, {"scenarios.csv": "scenario,fertility\nmine,last_year"})
    assert main(["check", str(tiny)]) == 2
    assert "'last_year' is not a known fertility" in capsys.readouterr().err
