"""cohortes export."""

import openpyxl
import pandas as pd
import pytest
from pytest import approx
from support import read

from cohortes.cli import main
from cohortes.demography.ledger import SIGNS

CELL = ["scenario", "year", "sex", "origin", "age"]


def export(release, out, *options):
    return main(["export", "--release", str(release.folder), "--out", str(out), *options])


def test_a_region_brings_those_under_it_and_figures_are_exact(what_ifs, tmp_path):
    options = ("--table=population", "--scenario=short", "--region=g1")
    assert export(what_ifs, tmp_path / "p.csv", *options) == 0
    rows = "from population where scenario = 'short' and region in ('01', '02') order by all"
    pd.testing.assert_frame_equal(read(tmp_path / "p.csv"), what_ifs.frame(rows), check_dtype=False)
    assert export(what_ifs, tmp_path / "p.csv", *options) == 2


def test_a_workbook_has_ages_down_and_years_across(what_ifs, tmp_path):
    tables = [f"--table={name}" for name in what_ifs.manifest["tables"]]
    assert export(what_ifs, tmp_path / "b.xlsx", "--scenario=building", "--region=01", *tables) == 0
    book = pd.read_excel(tmp_path / "b.xlsx", ["population", "indicators"], engine="calamine")
    assert list(book["population"]) == ["scenario", "region", *CELL[2:], 2020, 2021, 2022]
    assert book["population"]["age"][:101].tolist() == list(range(101))
    people = what_ifs.indicator("population", "building", "01", 2022)
    assert book["population"][2022].sum() == approx(people)
    assert book["indicators"].set_index("measure")[2022]["population"] == approx(people)


def test_text_that_begins_like_a_formula_stays_text(what_ifs, tmp_path):
    for name in ("s.csv", "s.xlsx"):
        assert (
            export(what_ifs, tmp_path / name, "--table=scenarios", "--scenario=it's <b>; drop") == 0
        )
    assert read(tmp_path / "s.csv")["description"].item() == "'=1+1 </td><script>"
    cell = openpyxl.load_workbook(tmp_path / "s.xlsx").active["C2"]
    assert (cell.value, cell.data_type) == ("=1+1 </td><script>", "s")


def test_whole_people_add_up_within_and_between_tables(what_ifs, tmp_path):
    names = (
        "population",
        "national_population",
        "indicators",
        "components",
        "households",
        "housing_demand",
    )
    options = ["--round", "--scenario=short", *(f"--table={name}" for name in names)]
    assert export(what_ifs, tmp_path, *options) == 0
    people, nation, totals, flows, homes, demand = (read(tmp_path / f"{n}.csv") for n in names)
    exact = what_ifs.frame("from population where scenario = 'short' order by all")
    assert people["population"].dtype == int
    assert (people["population"] - exact["population"]).abs().max() < 1
    summed = people.groupby(CELL)["population"].sum()
    assert summed.equals(nation.set_index(CELL)["population"][summed.index])
    totals, demand = (rows.set_index(["region", "year"]) for rows in (totals, demand))
    for rows, whole, column in (
        (people, totals, "population"),
        (flows, totals, "deaths"),
        (homes, demand, "households"),
    ):
        by_region = rows.query("year == 2024").groupby("region")[column].sum()
        assert by_region["02"] == whole[column]["02", 2024]
        assert by_region[["03", "04"]].sum() == whole[column]["G2", 2024]
        assert by_region.sum() == whole[column]["ROOT", 2024]
    true_total = what_ifs.indicator("population", "short", "ROOT", 2024)
    assert totals["population"]["ROOT", 2024] == round(true_total)
    change = sum(sign * flows[name] for name, sign in SIGNS.items()) + flows["rounding"]
    assert (flows["population_start"] + change == flows["population_end"]).all()
    assert flows["rounding"].abs().max() <= 5


@pytest.mark.parametrize("option", ["--table=populaton", "--scenario=x'", "--region=99"])
def test_what_the_release_lacks_is_named_and_nothing_is_written(what_ifs, tmp_path, capsys, option):
    assert export(what_ifs, tmp_path / "out", option) == 2
    assert option.split("=")[1] in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
