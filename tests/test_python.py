"""The Python interface: builds, summaries and sessions."""

import gc
import os
import shutil
import signal
from pathlib import Path

import pandas as pd
import pytest
from support import write_files

import cohortes
from cohortes.cli import main

FERTILE = [{"parameter": "total_fertility", "year": 2035, "value": 1.625}]
WHAT_IF = {
    "scenarios.csv": "scenario,based_on,years\nwhat_if,trend,20",
    "assumptions.csv": "scenario,parameter,year,value\nwhat_if,total_fertility,2035,1.625",
}


@pytest.fixture(scope="module")
def built(tiny_original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("python")
    data = write_files(shutil.copytree(tiny_original, folder / "data"), WHAT_IF)

    def surroundings():
        return dict(os.environ), Path.cwd(), signal.getsignal(signal.SIGTERM), gc.get_threshold()

    before, options = surroundings(), {"scenarios": ["what_if"], "out": folder / "out"}
    releases = [cohortes.build(data, detail=detail, **options) for detail in ("full", "summary")]
    assert surroundings() == before
    return releases


@pytest.fixture(scope="module")
def session(tiny_original):
    with cohortes.Session(tiny_original) as opened:
        yield opened


def assert_same(one, other, tables):
    for table in tables:
        sql = f"from {table} order by all"
        pd.testing.assert_frame_equal(one.query(sql), other.query(sql), rtol=1e-9, atol=1e-9)


def test_a_summary_has_the_full_builds_figures_and_computes_no_large_table(built):
    full, summary = built
    assert {"indicators", "population_groups", "household_intervals"} <= {*summary.tables}
    assert_same(full, summary, summary.tables)
    log = (summary.path / "dbt.log").read_text()
    assert "PASS accounts_balance" in log
    assert ["main.indicators" in log, "main.life_tables" in log] == [True, False]
    assert cohortes.open_release(summary.path.parent).path == summary.path.resolve()


def test_a_table_that_a_summary_lacks_says_how_to_get_it(built, tmp_path, capsys):
    release = ["--release", str(built[1].path)]
    for command in (["query", "from life_tables"], ["export", "--table", "population"]):
        assert main([*command, *release]) == 2
        assert "--detail full" in capsys.readouterr().err
    assert main(["export", *release, "--out", str(tmp_path)]) == 0
    assert (tmp_path / "population_groups.csv").exists()
    assert main(["diff", str(built[0].path), str(built[1].path)]) == 0


def test_a_session_agrees_with_a_build(built, session):
    session.project("no_migration")
    result = session.project("trend", FERTILE, years=20)
    assert sorted(result.tables) == built[1].tables
    assert_same(result, built[1], result.tables)


@pytest.mark.parametrize(
    ("assumption", "cause"),
    [
        ({"parameter": "fertility", "year": 2030, "value": 2}, "is not a known parameter"),
        ({"parameter": "total_fertility", "year": 2030, "value": 99}, "cannot be '99'"),
        ({"parameter": "emigration", "year": 2020, "value": 9e6}, "emigration"),
    ],
)
def test_a_bad_assumption_leaves_the_session_usable(session, assumption, cause):
    with pytest.raises(cohortes.InputError) as raised:
        session.project(assumptions=[assumption], years=2)
    assert cause in raised.value.faults[0].cause
    last = session.project(years=2).query("select max(year) from indicators")
    assert last.iloc[0, 0] == 2022


def test_a_session_keeps_nothing_of_earlier_calls(session):
    def held():
        session.project(assumptions=FERTILE, years=2)
        sql = "select sum(estimated_size) from duckdb_tables()"
        return session._database.execute(sql).fetchall()

    assert held() == held() == held()


def test_check_and_import_return_what_the_commands_print(tiny_original, tmp_path):
    assert cohortes.check(tiny_original).scenarios == ["constant", "no_migration", "trend"]
    write_files(tmp_path, {"a.csv": "sex,births\nF,5\nM,6"})
    with pytest.raises(cohortes.InputError) as raised:
        cohortes.import_files(tmp_path / "a.csv", tmp_path / "data")
    assert raised.value.faults[0].answers[0][0] == "--year"
    assert (
        cohortes.import_files(tmp_path / "a.csv", tmp_path / "data", year=2020)[0]
        == "a.csv: births"
    )


def test_a_build_that_the_disk_cannot_hold_is_refused(tiny_original, tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=1000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(cohortes.InputError, match="--detail summary"):
        cohortes.build(tiny_original, out=tmp_path)
