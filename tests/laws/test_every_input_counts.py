"""An assumption or a file changes the result, or `notes` says that it is not used."""

import shutil

import pytest
from assumptions import PARAMETERS, rows_of, suits
from bench import REGIONAL_YEARS, Bench, Question
from furnished import furnished
from support import rewrite

from cohortes.scenarios.catalogue import COMPONENTS

NO_RESULTS = ("assumptions", "assumption_paths", "notes", "warnings", "scenarios", "release")
# What else some settings need to have an effect.
NEEDS = {
    "household_size_window": Question().choosing(headship="propensity"),
    "regress_on_completed_arrivals": Question().choosing(moves="regression", emigration="returns"),
    "adjust_migration_only": Question("older"),
    "rebase_projection": Question("older"),
    "migration_joint_years": Question().stating(
        *(
            {"parameter": "immigration", "year": year, "value": value}
            for year, value in ((2020, 3000), (2023, 5000), (2026, 3000))
        )
    ),
}
# Settings of a step that the sample has no data for, with the note that says so.
LACKS = {
    "later_order_time_index": "births have no order",
    "death_split_window": "deaths have no birth year",
}


@pytest.fixture(scope="module")
def bench(tiny_original, tmp_path_factory):
    folder = furnished(tiny_original, tmp_path_factory.mktemp("inputs") / "data", "nationality")

    def with_a_fall(rows):
        """Only a rate that has fallen can recover."""
        fall = 0.02 * (rows["year"] - 2009) * (rows["age_from"] < 40)
        return rows.assign(heads=rows["heads"] * (1 - fall))

    rewrite(folder / "headship.csv", with_a_fall)
    with Bench(folder) as bench:
        yield bench


def has_same_results(one, other):
    def rows(answer, name):
        table = answer.tables[name].to_pandas()
        return table.sort_values(list(table), ignore_index=True).round(7)

    return all(rows(one, x).equals(rows(other, x)) for x in one.tables if x not in NO_RESULTS)


def unused(answer):
    notes = answer.notes()
    lacking = {name for name, words in LACKS.items() if any(words in note for note in notes)}
    return lacking | {note.split()[0] for note in notes if " is not used: " in note}


def reading(name, bench):
    """The questions under which a parameter is said to work."""
    parameter = PARAMETERS[name]
    readers = [f"{parameter.component}__{method}" for method in parameter.methods]
    for reader in readers or parameter.read_by or [""]:
        component, _, method = reader.partition("__")
        question = NEEDS.get(name, Question())
        if method and method != "supplied":
            yield question.choosing(**{component: method})
        elif reader in PARAMETERS and not question.rows:
            yield question.stating(*rows_of(reader, bench))
        elif not method:
            yield question


def test_what_is_said_to_be_unused_changes_nothing(bench):
    choices = dict.fromkeys(COMPONENTS, "constant") | {"regional_years": REGIONAL_YEARS}
    names = [x for x in PARAMETERS if PARAMETERS[x].read_by and suits(x, bench, choices)]
    noted = unused(bench.ask(Question().stating(*(r for x in names for r in rows_of(x, bench)))))
    assert {"fertility_damping", "unemployment_rate"} <= noted
    assert "fertility_window" not in noted
    idle = Question().stating(*(row for name in sorted(noted) for row in rows_of(name, bench)))
    assert has_same_results(bench.ask(idle), bench.ask(Question()))


@pytest.mark.study
@pytest.mark.parametrize("name", PARAMETERS)
def test_a_parameter_changes_the_result_or_is_noted(bench, name):
    for question in reading(name, bench):
        choices = dict.fromkeys(COMPONENTS, "constant") | {"regional_years": REGIONAL_YEARS}
        if suits(name, bench, choices | dict(question.columns)):
            answer = bench.ask(question.stating(*rows_of(name, bench)))
            is_idle = has_same_results(answer, bench.ask(question))
            assert is_idle == (name in unused(answer)), question


@pytest.mark.study
def test_every_table_changes_the_result(bench, tmp_path, subtests):
    def uneven(rows):
        value = next(name for name in ("count", "rate", "heads", "persons") if name in rows)
        return rows.assign(**{value: rows[value] * (1 - 0.01 * (rows.index % 3))})

    tables = [x.relative_to(bench.dataset) for x in sorted(bench.dataset.rglob("*.csv"))]
    for number, table in enumerate(tables):
        if table.parts[0] not in ("regions.csv", "supplied", "projections"):
            rewrite(shutil.copytree(bench.dataset, tmp_path / str(number)) / table, uneven)
            with subtests.test(str(table)), Bench(tmp_path / str(number)) as other:
                assert not has_same_results(other.ask(Question()), bench.ask(Question()))
