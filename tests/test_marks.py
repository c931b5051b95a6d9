"""What a file says of its periods, in footnotes, labels and titles, is never passed over."""

import shlex

import pytest
from imports import assert_every_answer_works, imported
from support import read, write_files


def marked(mark, footnote=""):
    return f"Population\nSex,2015,2020{mark}\nWomen,10,30\nMen,20,40\n{footnote}"


def quarters(title):
    rows = "2018,Q1,8\n2018,Q2,15\n2018,Q3,22\n2018,Q4,30\n2019,Q1,9"
    return f"{title}\nYear,Quarter,Deaths\n{rows}"


def yearly(title):
    return f"{title}\nSex,2023\nGirls,3\nBoys,4"


def run(capsys, folder, text, options=""):
    file = write_files(folder, {"a.csv": text}) / "a.csv"
    return imported(capsys, file, folder / "data", *shlex.split(options))


def by_year(path):
    return read(path).groupby("year")["count"].sum().to_dict()


# Each has 30 people in 2015, and projects 70 for 2020.
MIXED = [
    marked("*", "* projected"),
    marked("**", "* Provisional. ** Forecast"),
    marked(" (p)", "(r) revised (p) projected"),
    marked("p", "Note: p = projection"),
    marked("¹", "1) Prognose"),
    marked(" (2)", "1. Census\n2. Proyección"),
    marked(" (forecast)"),
    marked(" (r)*", "* projected"),
    marked("*", "*Projected"),
    marked(" 1)", "1) Projected"),
    "Population\nAge,Women 2015,Men 2015,Women 2020*,Men 2020*\nTotal,10,20,30,40\n* projected",
    "Year,Type,Population\n2015,Estimate,30\n2020,Projection,70",
    "Population\nSex,Observed,Projected\n,2015,2020\nWomen,10,30\nMen,20,40",
]


@pytest.mark.parametrize("text", MIXED)
def test_projected_figures_are_set_apart_and_the_advice_imports_them(tmp_path, capsys, text):
    result = run(capsys, tmp_path, text)
    assert "--set figures=projected imports them" in result.said
    assert run(capsys, tmp_path, text, "--set figures=projected").status == 0
    assert by_year(tmp_path / "data/population/a.csv") == {2015: 30}
    assert by_year(tmp_path / "data/projections/a.csv") == {2020: 70}
    assert "figures: observed" in (tmp_path / "data/mappings/a.yml").read_text("utf-8")


def test_again_takes_the_observed_half_unless_told_otherwise(tmp_path, capsys):
    for options in ("", "--set figures=projected"):
        assert run(capsys, tmp_path, marked("*", "* projected"), options).status == 0
    text = marked("*", "* projected").replace("10,30", "11,33")
    assert run(capsys, tmp_path, text, "--again").status == 0
    assert by_year(tmp_path / "data/population/a.csv") == {2015: 31}
    assert by_year(tmp_path / "data/projections/a.csv") == {2020: 70}
    assert run(capsys, tmp_path, text, "--again --set figures=projected").status == 0
    assert by_year(tmp_path / "data/projections/a.csv") == {2020: 73}


@pytest.mark.parametrize("later", ["Projection", "Medium"])
def test_a_projection_that_overlaps_the_estimates_takes_its_own_rows(tmp_path, capsys, later):
    text = f"Year,Type,Population\n2015,Estimate,30\n2015,{later},31\n2020,{later},70"
    assert run(capsys, tmp_path, text, "--set figures=projected").status == 0
    assert by_year(tmp_path / "data/projections/a.csv") == {2015: 31, 2020: 70}


READ = [
    (marked("*", "* Provisional"), "", {2015: 30, 2020: 70}),
    ("Population\nSex,2014,2015,2020 projected\nWomen,1,2,3\nMen,4,5,6", "", {2014: 5, 2015: 7}),
    (marked(" (r)"), "", {2015: 30, 2020: 70}),
    (marked("*"), "--label 'columns 1:2020*=observed'", {2015: 30, 2020: 70}),
    (marked("*"), "--label 'columns 1:2020*=projected'", {2015: 30}),
    (quarters("Deaths, year to date"), "--set covers=year_to_date", {2018: 30}),
    (quarters("Deaths, year to date"), "--set covers=period", {2018: 75}),
    (yearly("Births, January to December"), "", {2023: 7}),
    (yearly("Births by age on 31 December"), "", {2023: 7}),
    (yearly("Births, March release"), "", {2023: 7}),
    (yearly("Births to September"), "--set covers=period", {2023: 7}),
    ("Births\nSex,2015,2016\nGirls,3,81²\nBoys,4,21 1)", "", {2015: 7, 2016: 102}),
]


@pytest.mark.parametrize(("text", "options", "totals"), READ)
def test_what_is_understood_or_answered_is_read(tmp_path, capsys, text, options, totals):
    result = run(capsys, tmp_path, text, options)
    assert result.status == 0, result.said
    assert result.rows.groupby("year")["count"].sum().to_dict() == totals


VARIANTS = "Population projection\nVariant,2030,2040\nLow,9,8\nMain,10,11\nHigh,12,15"
ASKED = [
    (marked("*"), "no note says why"),
    (marked(" (p)"), "no note says why"),
    (marked("*", "* Ennustus"), "'Ennustus', is not understood"),
    (marked("*", "* Provisional, to September"), "is not understood"),
    (marked("", "Figures after 2015 are projected"), "which are projected"),
    (marked("*", "* forecast").replace("Population", "Population projection"), "only some"),
    (quarters("Deaths, cumulative from January"), "earlier ones of its year"),
    (quarters("Defunciones acumuladas"), "earlier ones of its year"),
    (quarters("Deaths, rolling annual totals"), "earlier ones of its year"),
    (yearly("Births, July to June"), "do not start on 1 January"),
    ("Year,Population,Status\n2019,3,Projected\n2020,4,Projected", "which are projected"),
    (VARIANTS, "one of:\n    --keep Variant=Low"),
]


@pytest.mark.parametrize(("text", "words"), ASKED)
def test_what_is_not_understood_is_asked_about(tmp_path, capsys, text, words):
    assert words in run(capsys, tmp_path, text).said
    assert_every_answer_works(capsys, tmp_path / "a.csv", tmp_path / "data")


REFUSED = [
    (yearly("Births January to September"), "", "one whole year"),
    (yearly("Nacimientos, primer semestre"), "", "one whole year"),
    (yearly("Births, year to date"), "", "one whole year"),
    (yearly("Births, three-year averages"), "", "one whole year"),
    (VARIANTS, "--column Variant=sum", "do not add up"),
    ("Births\nAge,2015,2016\n15-24,3,5\n25-34,4,6 or 7\n35-49,1,2?", "", "'6 or 7' stands"),
]


@pytest.mark.parametrize(("text", "options", "words"), REFUSED)
def test_what_cannot_be_a_years_figure_is_refused(tmp_path, capsys, text, options, words):
    result = run(capsys, tmp_path, text, options)
    assert result.status == 2
    assert words in result.said


def test_a_second_variant_says_that_it_replaces_the_first(tmp_path, capsys):
    assert "replaces" not in run(capsys, tmp_path, VARIANTS, "--keep Variant=Low").said
    assert "replaces" in run(capsys, tmp_path, VARIANTS, "--keep Variant=High").said


def test_the_report_names_what_is_left_out_and_what_another_table_takes(tmp_path, capsys):
    text = "Year ending June\n,Immigration,Emigration\nRegion,2022,2022\nElm,5,3\nOak,-,4"
    said = run(capsys, tmp_path, text, "--dry-run").said
    assert "start on 1 July (each under the year before the file's)" in said
    assert "want of values: Oak in 2021" in said
    assert "among them those read as emigration" in said
    assert "want of values" not in run(capsys, tmp_path, text, "--set zero=-").said
