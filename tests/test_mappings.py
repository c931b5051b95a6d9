"""Mappings, proposals and the ledger, on small invented files."""

import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest
import yaml
from imports import imported
from jsonschema import Draft202012Validator
from support import CHECKOUT, read, write_files

import cohortes
from cohortes.cli import main
from cohortes.importing.formats.source import Source
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.files import read_mappings
from cohortes.importing.mapping.text import SCHEMA
from cohortes.importing.reading import reader
from cohortes.importing.reading.table import cells_of

MONTHS = "January February March April May June July August September October November December"
CODED = "year,sex,deaths\n2022,1,10\n2022,2,12"
AGES = "".join(f"2020,{age},10\n" for age in range(101) if age != 38)
WEEKS = "year,week,deaths\n" + "".join(
    f"{year},{week},{2 if week < 53 else 'x'}\n" for year in (2019, 2020) for week in range(1, 54)
)
SDMX = "STRUCTURE;STRUCTURE_ID;UPDATED;SEX;TIME_PERIOD;OBS_VALUE;UNIT_MULT\n" + "".join(
    f"dataflow;X:BIRTHS(1.0);2024-01-0{day};{sex};{year}-A1;{value};3\n"
    for day, (sex, year, value) in enumerate(
        [("F", 2020, "1,250"), ("M", 2020, "1,500"), ("F", 2021, "#N/A"), ("M", 2021, "#N/A")], 1
    )
)
# A file's text, its options, and what some of its rows add up to.
READ = {
    "months": (
        "Births\n,,Total\n"
        + "".join(f"2020,{month},5\n" for month in MONTHS.split())
        + "2021,January,7",
        "",
        {"year == 2020": 60, "year == 2021": 0},
    ),
    "weeks, of which 2020 has 53": (WEEKS, "", {"year == 2019": 104, "year == 2020": 0}),
    "a place called like a total": (
        "year,commune,population\n2014,- Shire,90\n2014,...6771 Alle,30\n2014,...6772 Bure,60",
        "",
        {"year > 0": 90, "region == '6771'": 30},
    ),
    "levels beside two columns of names": (
        "SUMLEV,STNAME,CTYNAME,POPESTIMATE2024\n040,Elm,Elm,30\n050,Elm,Oak,10\n050,Elm,Ash,20\n"
        "040,Yew,Yew,7\n050,Yew,Yew,7",
        "",
        {"year > 0": 37},
    ),
    "a parent column": (
        "year,region,up,births\n2020,A,N,4\n2020,B,N,6\n2020,N,,10",
        "--column up=parent",
        {"year > 0": 10},
    ),
    "three-letter countries": (
        "Country Code,Year,Births\nPRT,2015,8\nALB,2015,3\nARG,2015,70\nEMU,2015,300",
        "--region PT",
        {"year > 0": 8},
    ),
    "codes beside labels": (
        "AGE,Age,Year,Births\nD1,15-29,2010,3\nD2,30-49,2010,4",
        "",
        {"age_from == 30": 4},
    ),
    "until 17": (
        "age,year,immigration\nY_UN17,2023,18\nY_GE18,2023,50",
        "",
        {"age_from == 0 and age_to == 17": 18},
    ),
    "years of birth": (
        "Population on 1 January 2024\nyear of birth,count\n2023,9\n2022,8\n2021 or earlier,70",
        "",
        {"age_from == 0": 9, "age_from == 2": 70},
    ),
    "a stock by age reached": (
        "Population on 1 January 2024\nage reached,count\n1,9\n2,8\n3+,70",
        "",
        {"age_from == 0": 9, "age_from == 2": 70},
    ),
    "sex in words": (
        "Population 2017\nAge,Number of men,Number of women\n0-64,5,6\n65+,1,2",
        "",
        {"sex == 'female'": 8},
    ),
    "the end of a quarter": (
        "period,population\n2020-Q1,50\n2020-Q4,60\n2021-Q1,70",
        "--set counted_at=end",
        {"year == 2021": 60, "year == 2020": 0},
    ),
    "SDMX with a decimal comma": (SDMX, "", {"year == 2020": 2750, "year == 2021": 0}),
    "a label in each block's header": (
        "Deaths\n,Sex,Age,Year,\n,Male,,2019,2020\n,,0-64,5,6\n,,65+,7,8\n"
        ",Female,,2019,2020\n,,0-64,1,2\n,,65+,3,4",
        "",
        {"sex == 'female'": 10, "year == 2019": 16},
    ),
    "unknown ages beside the others": (
        "Deaths 2010\nRegion,0-64,65+,Age unknown\nA,30,60,9",
        "",
        {"age_from == 0": 33},
    ),
    "a total of the year so far": (
        "Births\nMonth,2020,2021\nJanuary,3,4\nFebruary,3,5\nTotal,40,9",
        "",
        {"year == 2020": 40, "year == 2021": 0},
    ),
    "no header": (
        "2020,5\n2021,6",
        "--table births --set header=none --column 'column A=year' --column 'column B=value'",
        {"year == 2020": 5},
    ),
    "a missing age, with consent": (
        f"year,age,population\n{AGES}",
        "--set absent=zero",
        {"year > 0": 1000},
    ),
}
# A file's text, and words of the question or the refusal.
STOPPED = {
    "numbers are not ages": ("Population 2020\n,count\n1,5\n2,6\n3,9", "nothing says what"),
    "words are not regions": ("Population 2020\n,count\nAlfa,5\nBeta,6", "nothing says what"),
    "a total hides no dimension": (
        "year,Kraj,births\n2020,Total,11\n2020,Alfa,5\n2020,Beta,6",
        "nothing says what",
    ),
    "an unknown column of values": ("year,Chomeurs\n2020,5", "no known word for a count"),
    "a country beside a town": (
        "year,region,population\n2020,000,911\n2020,081,404\n2020,082,507\n2020,751,60",
        "'000' may hold 081, 082, 751 may count people again",
    ),
    "a row of data is no header": ("2020,Births,5\n2021,Births,6\n2022,Births,7", "header=none"),
    "a label against the title": (
        "Population\nVariant,Sex,2020\nFew births,Men,7\nFew births,Women,6",
        "speaks of population, and its labels of births",
    ),
    "first ages of groups": (
        "year,age,population\n" + "".join(f"2020,{age},9\n" for age in (0, 1, 5, 10, 15)),
        "--label age:1=1-4 --label age:5=5-9",
    ),
    "a large place beside small ones": (
        "year,region,births\n2020,Alfa,900\n2020,Beta,61\n2020,Gamma,50\n2020,Delta,43",
        "one of:\n    --set tree=flat",
    ),
    "a coded cause": ("year,cause code,deaths\n2020,C50,10", "may be a part of the whole"),
    "variants": ("year,variant,population\n2020,Low,5\n2020,Medium,6", "which are projected"),
    "a union among countries": (
        "geo,year,births\nEU27_2020,2020,9\nDE,2020,3\nFR,2020,2",
        "several countries",
    ),
    "a missing age": (f"year,age,population\n{AGES}", "no row for age 38"),
    "rates of activity": (
        "Population, rate of work\nSex,2020\nMen,70.5\nWomen,60.1",
        "holds rates",
    ),
    "a year's mean": ("Population, mean year ended\nSex,2020\nMen,7\nWomen,6", "when they end"),
    "mostly future years": ("year,population\n2020,5\n2190,6\n2195,7", "which are projected"),
    "dates of months": ("date,births\n2020-01-01,5\n2020-02-01,6", "dates within the year"),
    "a lost dimension": ("year,sex,deaths\n2020,F,5\n2020,M,6\n2020,Total,40", "incomplete=totals"),
    "a wrong subtotal": (
        "year,age,deaths\n2020,0-14,5\n2020,15-64,60\n2020,65+,90\n2020,0-64,30",
        "add up to 65, and their total is 30",
    ),
}


def run(capsys, folder, text, *options, name="a.csv"):
    return imported(capsys, write_files(folder, {name: text}) / name, folder / "data", *options)


@pytest.mark.parametrize("kind", READ)
def test_a_file_is_read_and_its_saved_mapping_is_enough_for_the_reader(tmp_path, capsys, kind):
    text, options, totals = READ[kind]
    result = run(capsys, tmp_path, text, *shlex.split(options))
    assert result.status == 0, result.said
    assert {where: result.total(where) for where in totals} == totals
    (mapping,), inquiry = read_mappings(tmp_path / "data/mappings/a.yml")[0], Inquiry("a.csv")
    cells = cells_of(Source(text.encode(), inquiry), mapping, inquiry)
    alone = reader.read(cells, mapping, reader.Frame(Geography(None), None, None), inquiry)
    assert not inquiry.questions
    assert sum(rows["count"].sum() for rows in alone.parts.values()) == result.total()


@pytest.mark.parametrize("kind", STOPPED)
def test_what_has_no_evidence_stops_the_import(tmp_path, capsys, kind):
    result = run(capsys, tmp_path, STOPPED[kind][0])
    assert (result.status, (tmp_path / "data").exists()) == (2, False)
    assert STOPPED[kind][1] in result.said


@pytest.mark.parametrize(("number", "total"), [(0, 21_000), (1, 247), (2, 2950)])
def test_the_manuals_examples_are_read_and_fit_the_schema(tmp_path, capsys, number, total):
    page = (CHECKOUT / "docs/mappings.md").read_text("utf-8")
    text, mapping = re.findall(r"```csv\n(.*?)```\s+```yaml\n(.*?)```", page, re.DOTALL)[number]
    Draft202012Validator(json.loads(SCHEMA.read_text())).validate(yaml.safe_load(mapping))
    (tmp_path / "a.yml").write_text(mapping, "utf-8")
    result = run(capsys, tmp_path, text, "--mapping", str(tmp_path / "a.yml"))
    assert result.status == 0, result.said
    assert result.total() == total


def test_the_printed_command_goes_on_once_the_open_lines_are_settled(tmp_path, capsys):
    said = run(capsys, tmp_path, CODED).said
    command = shlex.split(re.search(r"^  cohortes (.*)", said, re.MULTILINE)[1])
    assert main(command) == 2
    assert "is still open" in capsys.readouterr().err
    text = (proposal := Path(command[-1])).read_text()
    proposal.write_text(text.replace("!open male", "female").replace("!open female", "male"))
    assert main(command) == 0
    assert read(tmp_path / "data/deaths/a.csv").set_index("sex")["count"]["female"] == 10


def test_propose_writes_only_a_mapping_with_its_evidence(tmp_path, capsys):
    assert run(capsys, tmp_path, CODED, "--propose", str(tmp_path / "a.yml")).status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "a.yml"]
    text = (tmp_path / "a.yml").read_text()
    assert re.search(r"year: year +# its header", text)
    assert re.search(r"1: !open male +# the labels", text)


def test_questions_can_be_answered_as_they_come(tmp_path):
    file = write_files(tmp_path, {"a.csv": CODED.replace("deaths", "value")}) / "a.csv"
    cohortes.import_files(file, tmp_path / "data", answer=lambda question: question.answers[1])
    assert read(tmp_path / "data/births/a.csv").set_index("sex")["count"]["female"] == 10


def test_check_shows_an_assumption_until_it_is_confirmed(tmp_path, capsys):
    assert "1 January, an ASSUMPTION" in run(capsys, tmp_path, "year,population\n2020,5").said
    saved = tmp_path / "data/mappings/a.yml"
    for is_shown in (True, False):
        main(["check", str(tmp_path / "data")])
        assert ("`day: 01-01` is assumed" in capsys.readouterr().out) == is_shown
        saved.write_text(saved.read_text().replace("!assumed ", ""))


def test_an_edited_mapping_is_used_and_next_years_title_gives_its_own_year(tmp_path, capsys):
    text = "Births in {}\nSex,Total\nBoys,5\nGirls,6"
    run(capsys, tmp_path, text.format(2020))
    saved = tmp_path / "data/mappings/a.yml"
    saved.write_text(re.sub(r"unit: .*", "unit: 10", saved.read_text()))
    assert run(capsys, tmp_path, text.format(2020)).total() == 110
    result = run(capsys, tmp_path, text.format(2021), "--again", name="b.csv")
    assert [result.total(f"year == {year}") for year in (2020, 2021)] == [110, 110]


def test_an_import_saved_with_options_alone_is_repeated(tmp_path, capsys):
    record = {"source": "a.csv", "sha256": "", "files": [], "options": {"unit": 10}}
    record["options"] |= {"columns": {"rows 1": "region"}}
    write_files(tmp_path, {"data/.imported/files.json": json.dumps({"births/a": record})})
    assert run(capsys, tmp_path, "Births\n,2020\nAlfa,5\nBeta,6", "--again").total() == 110


def test_the_ledger_accounts_for_every_number_with_the_line_that_drops_it(tmp_path, capsys):
    rows = ("2020,F,5", "2020,M,6", "2020,Total,11", "2021,F,70", "2021,M,80")
    said = run(capsys, tmp_path, "\n".join(["year,sex,births", *rows]), "--last-year=2020").said
    assert "written 11 in 2 numbers; checked as totals 11 in 1 number; dropped 150 in 2" in said
    line = int(re.search(r"dropped 150 in 2 numbers, by line (\d+)", said)[1])
    saved = (tmp_path / "data/mappings/a.yml").read_text().splitlines()
    assert saved[line - 1].startswith("last_year: 2020")


def test_another_countrys_file_does_not_join_a_data_set(tmp_path, capsys):
    text = "Births in {}\nYear,Total\n2020,5"
    assert run(capsys, tmp_path, text.format("Spain")).status == 0
    assert "another place" in run(capsys, tmp_path, text.format("Germany"), name="b.csv").said


def test_sheets_with_repeated_headers_are_joined(tmp_path, capsys):
    rows = [["Age", 2020, 2021], ["0-64", 1, 2], ["Age", 2020, 2021], ["65+", 3, 4]]
    with pd.ExcelWriter(tmp_path / "deaths.xlsx") as book:
        for sheet, held in (("Males", rows), ("Females", [*rows[:2], rows[3]])):
            pd.DataFrame(held).to_excel(book, sheet_name=sheet, header=False, index=False)
    assert imported(capsys, tmp_path / "deaths.xlsx", tmp_path / "data").total() == 20


def test_the_ledger_owns_up_to_unknown_ages_that_a_partial_file_cannot_take(tmp_path, capsys):
    text = "year,age,population\n2020,15-19,5\n2020,20-24,6\n2020,Unknown,3"
    assert (
        "written 11 in 2 numbers; checked as totals 0 in 0 numbers; dropped 3 in"
        in run(capsys, tmp_path, text).said
    )


def test_namesakes_keep_their_regions_from_one_file_to_the_next(tmp_path, capsys):
    text = "year,state,county,{}\n2020,Elm,Oak,1\n2020,Elm,Ash,2\n2020,Yew,Oak,4\n2020,Yew,Fir,8"
    parents = run(capsys, tmp_path, text.format("births")).parents
    result = run(capsys, tmp_path, text.format("deaths"), name="b.csv")
    assert (result.parents, result.total("region == 'Oak (Yew)'")) == (parents, 8)


def test_parts_above_their_total_cannot_be_ignored(tmp_path, capsys):
    text = "year,region,deaths\n2022,A,50\n2022,B,90\n2022,Total,100"
    result = run(capsys, tmp_path, text, "--set=totals=ignore")
    assert (result.status, "(100 against 140)" in result.said) == (2, True)
    assert run(capsys, tmp_path, text, "--label=region:Total=ignore").total() == 140


def test_a_change_of_territory_is_a_break_and_other_flags_with_a_b_are_not(tmp_path, capsys):
    text = "Population\nYear,Female,Male\n1958,5 sub,5\n1959-,6,6\n1959+,10,11"
    assert "a break of 9 people in 1959" in run(capsys, tmp_path, text).said
    assert read(tmp_path / "data/breaks.csv")["year"].tolist() == [1959]


@pytest.mark.parametrize(
    ("mapping", "words"),
    [
        ("tabel: births", "line 1: 'tabel' is not a known key"),
        ("unit: 1\ncolumns:\n  yaer: year", "line 3: the file has no column 'yaer'"),
        ("# nothing", "has no lines"),
        ("columns: [a", "is not valid YAML"),
        ("header: 9", "nothing on line 9"),
        ("regions:\n  tree: listed\n  within: {A: B, B: A}", "lies within itself"),
    ],
)
def test_a_wrong_mapping_is_refused_at_its_line(tmp_path, capsys, mapping, words):
    (tmp_path / "a.yml").write_text(mapping)
    option = f"--mapping={tmp_path / 'a.yml'}"
    result = run(capsys, tmp_path, "year,region,births\n2020,A,5\n2020,B,6", option)
    assert (result.status, words in result.said) == (2, True), result.said


@pytest.mark.parametrize(("marker", "count"), [("undo", 1), ("finish", 2)])
def test_the_next_import_mends_what_a_killed_one_left(tmp_path, capsys, marker, count):
    left = {"old/deaths.csv": "year,count\n2020,1", "new/deaths.csv": "year,count\n2020,2"}
    write_files(tmp_path / "data/.importing-x", left | {marker: ""})
    assert run(capsys, tmp_path, "year,births\n2020,5").status == 0
    assert read(tmp_path / "data/deaths.csv")["count"].tolist() == [count]
    assert not list(tmp_path.rglob(".importing-*"))
