"""The frame does not matter, under every method."""

import frames
import pytest
from bench import Question
from questions import with_each_method
from support import build, with_files

pytestmark = pytest.mark.study
QUESTIONS = [Question("trend"), *with_each_method()]


def test_a_region_alone(bench):
    frames.a_region_alone_has_the_same_future(bench, "G2", QUESTIONS, years=5)


def test_names_and_order(bench, tmp_path):
    supplied = [Question("by_region"), Question("outside")]
    frames.names_and_order_do_not_matter(bench, tmp_path / "data", QUESTIONS + supplied)


def test_ten_times_the_people(bench, tmp_path):
    questions = [*QUESTIONS, Question("counts")]
    frames.ten_times_the_people_give_ten_times_the_result(bench, tmp_path / "data", questions)


@pytest.mark.parametrize("detail", ["summary", "full"])
def test_a_build_and_a_session(bench, tmp_path, detail):
    files = {
        "scenarios.csv": "scenario,based_on,years,regional_years\nfewer,counts,8,5",
        "assumptions.csv": "scenario,parameter,year,value\nfewer,immigration_factor,2023,0.5",
    }
    data = with_files(bench.dataset, tmp_path / "data", files)
    release = build(tmp_path, data, "--scenario=fewer", f"--detail={detail}")
    question = Question("counts").stating(
        {"parameter": "immigration_factor", "year": 2023, "value": 0.5}
    )
    frames.a_build_gives_the_sessions_figures(bench, release, "fewer", question)
    with_scenarios = "select table_name from duckdb_columns() where column_name = 'scenario'"
    for table in release.column(f"{with_scenarios} and schema_name = 'main'"):
        assert {*release.column(f"select distinct scenario from {table}")} <= {"observed", "fewer"}
