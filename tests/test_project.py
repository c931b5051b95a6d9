"""The dbt project as an analyst meets it: its unit tests, its layers and its lineage."""

import json
import shutil
from graphlib import TopologicalSorter

import pytest
import yaml
from support import CHECKOUT, dbt

from cohortes.dbt_runs.compiling import compiled
from cohortes.release.comparison import differing_rows, side_by_side
from cohortes.scenarios.catalogue import built_in_catalogue


@pytest.fixture
def work(what_ifs, tmp_path):
    return shutil.copytree(what_ifs.folder.parents[1] / "work", tmp_path / "work")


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


def test_leaving_out_the_unchosen_methods_changes_no_table(what_ifs, what_ifs_again):
    direct = what_ifs_again
    assert what_ifs.statuses.keys() - direct.statuses.keys() >= {"mortality__lee_carter"}
    assert direct.manifest["tables"].keys() == what_ifs.manifest["tables"].keys()
    comments = "select table_name, column_name, data_type, comment from duckdb_columns()"
    assert direct.frame(f"{comments} order by all").equals(
        what_ifs.frame(f"{comments} order by all")
    )
    with side_by_side(direct.folder, what_ifs.folder) as database:
        assert not any(differing_rows(database, name) for name in direct.manifest["tables"])


def test_the_lineage_runs_from_every_source_to_the_marts():
    graph = compiled()
    marts = [mart.name for mart in graph.published(graph.selections["full"], "full")]
    starts = [node for node in graph.nodes.values() if not node.parents]
    assert {node.kind for node in starts} == {"source", "seed"}
    assert {node.name for node in starts} <= graph.needed_for(marts)


def layers():
    """The folder of each model."""
    models = (node for node in compiled().nodes.values() if node.path.startswith("models/"))
    return {node.name: node.path.split("/")[1] for node in models if node.kind != "test"}


def test_layers_read_only_earlier_ones_and_only_the_bi_views_read_marts():
    nodes, layer = compiled().nodes, layers()
    edges = [(parent, name) for name in layer for parent in nodes[name].parents if parent in layer]
    order = TopologicalSorter()
    for parent, child in edges:
        order.add(layer[child], *{layer[parent]} - {layer[child]})
    assert next(order.static_order()) == "input"
    assert {layer[child] for parent, child in edges if layer[parent] == "marts"} == {"bi"}


def test_each_layer_has_a_schema():
    nodes = compiled().nodes
    pairs = {(layer, nodes[n].schema) for n, layer in layers().items() if nodes[n].kind != "source"}
    assert len(pairs) == len(dict(pairs)) == len({schema for _, schema in pairs}) > 10


def test_the_var_lists_the_methods_that_the_command_finds():
    project = yaml.safe_load((CHECKOUT / "dbt_project.yml").read_text())
    assert sorted(project["vars"]["methods"]) == list(built_in_catalogue().models)


@pytest.mark.parametrize("method", built_in_catalogue().models)
def test_a_chosen_method_has_every_step_that_it_reads(method):
    graph = compiled()
    unneeded = graph.unneeded([method])
    assert method not in unneeded
    for node in (graph.nodes[name] for name in graph.nodes.keys() - unneeded):
        assert node.has_optional_refs or not unneeded & {*node.parents}
