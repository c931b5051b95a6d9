"""Every method's projection of stationary towns: with students, a merger, or few deaths."""

import numpy as np
import pytest
from pytest import approx
from support import build, preview, real_data
from towns import ALIVE, LIFE_EXPECTANCY, saved, stationary, with_students

from cohortes.cli import main

METHODS = ["constant", "trend", "as_2008", "as_2012", "as_2020", "as_eustat"]
SCENARIOS = """
    scenario,based_on,years,regional_years,immigration,emigration
    as_2008,ine_2008_method,8,8,,
    as_2012,ine_2012_method,8,8,,
    as_2020,ine_2020_method,8,8,,
    as_eustat,eustat_2026_method,8,8,,
    balance,constant,8,8,,
    local_balance,constant,8,8,,
    from_nothing,no_migration,8,8,,
    boom,constant,8,8,,
"""
ASSUMPTIONS = """
    scenario,parameter,year,region,value
    balance,net_migration,2020,,-300
    local_balance,net_migration,2020,D,250
    from_nothing,net_migration,2020,,400
    boom,immigration,2020,D,9000
"""


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    """A absorbs B in 2018, undeclared. U has 1,000 students at each age from 19 to 22."""
    folder = tmp_path_factory.mktemp("towns")
    merged = {"A": lambda year: 400 + 100 * (year >= 2018), "B": lambda year: 100 * (year < 2018)}
    tables = with_students(stationary(merged | {"D": 600, "U": 200}), "U", 1000)
    files = {"scenarios.csv": SCENARIOS, "assumptions.csv": ASSUMPTIONS}
    files["assumptions (1).csv"] = ASSUMPTIONS
    files["headship.csv"] = "year,age_from,age_to,persons,heads\n2020,20,,500,200"
    return build(folder, saved(folder / "data", tables, files))


@pytest.mark.parametrize("scenario", METHODS)
def test_students_stay_at_their_ages(towns, scenario):
    sql = "select sum(population) from population where scenario = ? and region = 'U'"
    ages = towns.column(f"{sql} and year = 2026 group by age order by age", scenario)
    assert ages[19:23] == approx([1200] * 4, rel=0.1)
    assert max(ages[24:28]) < 270


@pytest.mark.parametrize("scenario", METHODS)
def test_a_merger_is_not_repeated(towns, scenario):
    sizes = [towns.indicator("population", scenario, region, 2026) for region in "ABD"]
    assert sizes == approx(np.array([500, 0, 600]) * ALIVE.sum(), rel=0.01, abs=1e-3)


@pytest.mark.parametrize(
    ("scenario", "region", "net"),
    [("balance", "N", -300), ("local_balance", "D", 250), ("from_nothing", "N", 400)],
)
def test_stated_net_migration_is_met(towns, scenario, region, net):
    assert towns.indicator("net_migration", scenario, region, 2023) == approx(net)


def test_warnings_are_published_printed_and_reported(towns):
    messages = towns.column("select message from warnings order by rank")
    for words in ("B, 2018: a suspected break", "a jump across the base year: boom", "it grows"):
        assert sum(words in message for message in messages) == 1
        assert words in " ".join(towns.output.split())
        assert words in (towns.folder / "report.html").read_text()


def test_the_thresholds_and_a_file_that_was_not_read_are_published(towns):
    assert towns.value("select value from thresholds where name = 'count_tolerance'") == 0.005
    assert "assumptions (1).csv" in towns.value("select message from warnings where rank = 1")


def test_a_samples_counts_are_scaled_to_the_residents(towns):
    sql = "select households from housing_demand where scenario = 'constant' and region = 'D'"
    assert towns.value(f"{sql} and year = 2020") == approx(0.4 * 600 * ALIVE[20:].sum())


def test_strict_publishes_nothing(towns, tmp_path):
    data = str(towns.folder.parent / "data")
    assert main(["build", data, "--scenario", "boom", "--strict", "--out", str(tmp_path)]) == 2
    assert not list(tmp_path.iterdir())


def test_every_mortality_method_is_believable_on_few_deaths(tmp_path):
    tables, methods = stationary({"A": 60}), ["logistic", "heligman_pollard", "exponential"]
    deaths = tables["deaths"]
    deaths["count"] = np.random.default_rng(1).poisson(deaths["count"])
    rows = [f"{name},3,{name}" for name in (*methods, "lee_carter", "coherent")]
    files = {"scenarios.csv": "\n".join(["scenario,years,mortality", *rows])}
    release = preview(tmp_path, saved(tmp_path / "data", tables, files))
    for sex in ("female", "male"):
        sql = f"select life_expectancy_{sex} from indicators where region = 'N' and year = 2020"
        assert release.column(f"{sql} and scenario <> 'observed'") == approx(
            [LIFE_EXPECTANCY] * 8, abs=3
        )


@pytest.mark.study
def test_no_village_of_soria_has_a_flow_out_of_proportion(tmp_path):
    release = build(tmp_path, real_data("soria-municipalities"), "--scenario=trend")
    assert release.largest_flow() < 1
