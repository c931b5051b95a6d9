"""Warnings tell what matters to the projection, and notes tell what was not used."""

import csv
import re

import pandas as pd
import pytest
from support import CHECKOUT, preview, real_data
from towns import ALIVE, YEARS, saved, stationary, yearly

import cohortes
from cohortes.diagnostics.faults import InputError

TWO = {"A": 400, "B": 100}
LONG = range(1985, 2021)
HEADSHIP = "year,age_from,age_to,persons,heads\n{year},20,,{persons},{heads}"
ADULTS = round(500 * ALIVE[20:].sum())


def checked(folder, tables=None, files=(), **options):
    return cohortes.check(saved(folder, tables or stationary(TWO), files), **options)


def messages(*arguments, **options):
    return list(checked(*arguments, **options).warnings["message"])


def headship(year, share=1.0):
    persons = round(ADULTS * share)
    return {"headship.csv": HEADSHIP.format(year=year, persons=persons, heads=persons // 2)}


def moves(year, count):
    return {
        "moves.csv": f"year,from_region,to_region,count\n{year},A,B,{count}\n{year},B,A,{count}"
    }


def test_what_was_not_read_comes_first(tmp_path):
    strays = ["assumptions (1).csv", "old/births.xlsx", "table.px"]
    found = messages(tmp_path, files=dict.fromkeys(strays, "a,b") | headship(2012))
    assert [re.search(r": (.*) is not the name", x)[1] for x in found[:3]] == [
        "assumptions (1).csv",
        "old",
        "table.px",
    ]
    assert len(found) == 4


def test_housekeeping_is_no_warning(tmp_path):
    names = [
        *("README.md", "LICENSE.txt", "sources.json", ".imported/files.json", "prepare.py"),
        *("releases/a/manifest.json", "releases/a/parquet/x.parquet", "docs/method.pdf"),
        *("mine/models/a.sql", "mine/seeds/b.csv", "births.csv.bak", "~$births.xlsx"),
    ]
    assert messages(tmp_path, files=dict.fromkeys(names, "a,b")) == []


@pytest.mark.parametrize(("year", "is_stale"), [(2016, True), (2017, False)])
def test_an_input_is_stale_after_four_years(tmp_path, year, is_stale):
    found = messages(tmp_path, files=moves(year, 50) | headship(year))
    told = {re.search(r"rests on (.*), the last", message)[1] for message in found}
    assert told == ({"moves in 2016", "headship in 2016"} if is_stale else set())


def test_stale_ages_are_told_where_totals_go_on(tmp_path):
    tables = stationary(TWO)
    tables["deaths/ages"] = tables.pop("deaths").query("year == 2014")
    tables["deaths/totals"] = yearly(TWO).query("year > 2014")
    (message,) = messages(tmp_path, tables)
    assert "the ages of deaths in 2014, the last year of deaths/ages.csv" in message


@pytest.mark.parametrize(("count", "first"), [(10, "headship"), (2000, "moves")])
def test_the_larger_effect_ranks_first(tmp_path, count, first):
    found = checked(tmp_path, files=moves(2015, count) | headship(2015)).warnings
    assert found["topic"][0] == first


def with_step(year, years=LONG):
    return stationary({"A": 400, "B": lambda then: 100 + 10 * (then >= year)}, years)


def test_a_break_that_no_window_reaches_is_dropped(tmp_path):
    longer = {
        "scenarios.csv": "scenario,based_on\nlong,constant",
        "assumptions.csv": "scenario,parameter,value\nlong,immigration_window,35",
    }
    assert messages(tmp_path / "usual", with_step(1988)) == []
    assert "1988: a suspected break" in messages(tmp_path / "long", with_step(1988), longer)[0]


def test_windows_start_at_a_break_in_migration_and_end_at_the_base_year(tmp_path):
    tables, declared = with_step(2017, YEARS), {"breaks.csv": "year,table\n2018,immigration"}
    assert len(messages(tmp_path / "usual", tables)) == 1
    assert messages(tmp_path / "broken", tables, declared) == []
    assert messages(tmp_path / "earlier", tables, base_year=2016) == []


def rebased():
    """A census of 2018 moves people from B to A, and leaves C and the total as they were."""
    births = {"A": lambda y: 4000 + 40 * (y >= 2018), "B": lambda y: 1000 - 41 * (y >= 2018)}
    tables = stationary(births | {"C": 500})
    rows = tables.pop("population")
    return tables | {
        "population/old": rows.query("year < 2018"),
        "population/new": rows.query("year >= 2018"),
    }


def test_a_break_is_told_of_the_chosen_root_and_never_as_nothing(tmp_path):
    (of_all,) = messages(tmp_path, rebased())
    assert re.search(r"population, of (-4.1% in B|\+1.0% in A), where", of_all)
    (of_a,) = messages(tmp_path, rebased(), region="A")
    assert of_a.startswith("A, 2018: a suspected break in the population, of +1.0% in all, where")
    assert messages(tmp_path, rebased(), region="C") == []


def test_a_new_file_under_a_total_that_goes_on_is_no_new_source(tmp_path):
    tables = rebased()
    stocks = pd.concat([tables["population/old"], tables["population/new"]])
    tables["population/total"] = stocks.groupby("year", as_index=False)["count"].sum()
    assert not any("follows" in message for message in messages(tmp_path, tables))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"emigration.csv": "year,education,count\n2019,primary,5"}, "column education"),
        ({"emigration.csv": "year,origin,count\n2019,foreign,5"}, "column origin"),
        ({"emigration.csv": "year,count\n2019,5\n2020,5\n2021,5"}, "not used for 2020-2021"),
        ({"years_lived.csv": "year,age,years_lived\n2019,0,0.1"}, "years_lived is not used"),
    ],
)
def test_what_changes_no_result_is_noted(tmp_path, files, words):
    assert words in checked(tmp_path, files=files).summary


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"households.csv": "year,count\n2019,16.5"}, "16.5 households in 2019"),
        ({"households.csv": "year,region,count\n2019,A,9000\n2019,B,30000"}, "B has 30,000"),
    ],
)
def test_households_of_other_people_are_refused(tmp_path, files, words):
    with pytest.raises(InputError, match=words):
        checked(tmp_path, files=files)


@pytest.mark.parametrize("share", [0.02, 100])
def test_a_survey_with_no_weights_is_noted(tmp_path, share):
    found = checked(tmp_path, files=headship(2019, share))
    assert "2019: headship.csv is not weighted to the residents" in found.summary
    assert found.warnings.empty


def test_a_survey_that_misses_many_is_a_warning(tmp_path):
    assert messages(tmp_path / "most", files=headship(2019, 0.9)) == []
    (message,) = messages(tmp_path / "some", files=headship(2019, 0.6))
    assert "are 60% of the residents" in message


def stated(value, parameter="total_fertility", column="source"):
    return {
        "scenarios.csv": "scenario,based_on\nmine,constant",
        "assumptions.csv": f"scenario,parameter,year,value,{column}\nmine,{parameter},2030,{value}",
    }


@pytest.mark.parametrize(
    "files",
    [
        stated("1,6"),
        stated("1,65", column="notes"),
        stated("25,000", "immigration"),
        stated("-1,500", "net_migration"),
        {"emigration.csv": "year,count,remarks\n2019,1,200"},
        {"emigration.csv": "year,rate,remarks\n2019,0,01"},
    ],
)
def test_a_number_that_its_comma_cuts_is_refused(tmp_path, files):
    with pytest.raises(InputError, match="a comma may have cut a number"):
        checked(tmp_path, files=files)


@pytest.mark.parametrize(
    "files",
    [
        stated("1.6,6"),
        stated("2,2024"),
        stated("2,table 6"),
        {"emigration.csv": "year,count,notes\n2019,120,1"},
    ],
)
def test_a_source_may_have_digits(tmp_path, files):
    assert checked(tmp_path, files=files).warnings.empty


def test_the_case_of_a_comma_before_a_source():
    with pytest.raises(InputError, match="comma"):
        cohortes.check(real_data("../cases/laws/comma-source"))


@pytest.mark.study
def test_the_case_of_crowded_homes(tmp_path):
    release = preview(tmp_path, real_data("../cases/laws/crowded-homes"), "--detail=summary")
    sizes = "select mean_household_size from housing_demand where region = 'T' and year = 2022"
    assert 2 < min(release.column(sizes)) <= max(release.column(sizes)) < 3.5


def test_the_code_reads_every_threshold_and_no_other():
    with (CHECKOUT / "seeds/reference/threshold_values.csv").open(encoding="utf-8") as file:
        reasons = {row["name"]: row["reason"] for row in csv.DictReader(file)}
    code = [*CHECKOUT.glob("src/**/*.py"), *CHECKOUT.glob("models/**/*.sql")]
    pattern = r"""(?:threshold\(|thresholds\[)["'](\w+)"""
    read = (re.findall(pattern, path.read_text("utf-8")) for path in code)
    assert {name for names in read for name in names} == set(reasons)
    assert all(reason.endswith(".") for reason in reasons.values())


@pytest.mark.study
@pytest.mark.parametrize("region", [None, "ES-AR"])
def test_spain_is_warned_of_what_its_projection_rests_on(region):
    warnings = cohortes.check(real_data("spain-2025"), region=region).warnings
    said = "\n".join(warnings["message"])
    for words in ("moves in 2018", "the ages of emigration in 2015", "headship in 2020"):
        assert words in said
    assert "0.0%" not in said
    assert warnings["year"].min() >= 2021
    assert set(warnings["region"]) == {region or "ES"}
