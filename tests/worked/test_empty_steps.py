"""The dbt test that a chosen method's steps have rows."""

from given import FINEST, grid, scenario, world
from small_tables import columns

from cohortes.dbt_runs.compiling import compiled

TEST = "chosen_methods_do_their_work"


def test_a_step_that_comes_out_empty_fails_the_build_unless_a_note_excuses_it():
    def empty_steps(**tables):
        methods = {"fertility_method": "cohort_trends", "mortality_method": "logistic"}
        models = world(scenario(**methods), history_basis=grid(region=FINEST), **tables)
        return set(models[TEST]["step"])

    steps = {*compiled().nodes[TEST].parents} - {
        "stg_scenarios",
        "scenario_regions",
        "history_basis",
    }
    nothing = {name: [] for name in steps}
    assert {"gompertz_trends, for the regions", "death_split_factors"} <= empty_steps(**nothing)
    some = {
        "notes": grid(scenario="s", note="deaths have no birth year: they are split otherwise."),
        "gompertz_trends": grid(scenario="s", region="A"),
        "fertility__cohort_trends": grid(scenario="s", region="N"),
    }
    assert empty_steps(**nothing) - empty_steps(**nothing | some) == {
        *("gompertz_trends, for the regions", "death_split_factors", "fertility__cohort_trends")
    }


def test_the_test_reads_every_step_of_every_method():
    nodes = compiled().nodes
    steps = {
        name
        for name, node in nodes.items()
        if node.is_method_step and '"scenario"' in columns()[name]
    }
    unread = {name for name in steps - {*nodes[TEST].parents} if not name.startswith("notes__")}
    assert not unread, f"list these in tests/data/{TEST}.sql"
