"""Bad input: a clear error, and exit 2."""

import gzip

import pytest
from support import cohortes, read, write_files

from cohortes.cli import main

SCENARIO = {"scenarios.csv": "scenario,based_on\nmine,constant"}
ASSUMED = "scenario,parameter,year,region,sex,origin,value\n"


def edit(path, number, change):
    lines = path.read_text().splitlines()
    lines[number - 1 : number] = change(lines[number - 1])
    path.write_text("\n".join(lines) + "\n")


def faults(capsys, *arguments):
    assert main(["check", *map(str, arguments)]) == 2
    return capsys.readouterr().err


def with_value(line, value):
    return [f"{line.rsplit(',', 1)[0]},{value}"]


@pytest.mark.parametrize(
    ("file", "change", "expected"),
    [
        ("population.csv", lambda _: [], "population.csv, line 5: a row is missing: ages 3 to 3"),
        ("population.csv", lambda x: [x, x], "population.csv, line 6: is a duplicate of line 5"),
        ("deaths.csv", lambda x: with_value(x, -3), "line 5, column count: '-3' is negative"),
        ("deaths.csv", lambda x: with_value(x, ""), "line 5, column count: the cell is blank"),
        ("deaths.csv", lambda x: with_value(x, "nan"), "'nan' is not a number"),
        ("deaths.csv", lambda x: with_value(x, "1,234"), "line 5: has 7 cells"),
        ("births.csv", lambda x: [x.replace(",01,", ",99,")], "if the code is retired"),
        ("births.csv", lambda x: [x.replace("female", "femal")], "Write 'female'"),
    ],
)
def test_a_bad_row_is_named_with_its_place(tiny, capsys, file, change, expected):
    edit(tiny / file, 5, change)
    assert expected in faults(capsys, tiny)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"regions.csv": "region,name,parent\nR,,\nA,,B\nB,,A"}, "form a cycle: A > B > A"),
        ({"dataset.yml": "name: x\nbase_yaer: 2015"}, "line 2: 'base_yaer' is not a known key"),
        ({"dataset.yml": "name: x\nbase_year: 1990"}, "Choose a base year among 2009-2020"),
        ({"dataset.yml": "name: x\nbase_year: 2009"}, "births: has no count or rate before"),
        ({"emigraton.csv": "year,count\n2019,1"}, "Name it emigration"),
        ({"deaths/total.csv": "year,count\n2019,1"}, "but deaths/total.csv counts 1 of the same"),
        ({"deaths/total.docx": "x"}, "is not in a known format"),
        ({"deaths/ages.csv": "age_from,age_to,weight\n0,9,1\n5,,1"}, "overlaps"),
        (
            {"headship.csv": "year,persons,heads\n2020,5,6"},
            "line 2, column heads: '6' is more heads",
        ),
        (
            {"headship.csv": "year,education,persons,heads\n2020,phd,5,1"},
            "'phd' is not a known edu",
        ),
        (
            {"headship.csv": "year,age_from,age_to,persons,heads\n2020,20,40,5,1\n2020,30,,5,1"},
            "overlaps",
        ),
        ({"headship/more.csv": "year,persons,heads\n2020,5,1"}, "is also counted under ROOT"),
        ({"projections/constant.csv": "year,count\n2030,5"}, "is already a scenario"),
        ({"scenarios.csv": "scenario,based_on\na,b\nb,a"}, "form a cycle: a > b > a"),
        ({"scenarios.csv": "scenario,based_on\na,constnt"}, "Write 'constant'"),
        ({"scenarios.csv": "scenario\nconstant"}, "is a built-in name"),
        ({"scenarios.csv": "scenario,fertility\na,magic"}, "'magic' is not a known fertility"),
    ],
)
def test_a_bad_file_is_explained(tiny, capsys, files, expected):
    assert expected in faults(capsys, write_files(tiny, files))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("mine,total_fertilty,2030,,,,2", "line 2, column parameter: 'total_fertilty' is not"),
        ("mine,total_fertility,2030,,,,150", "total_fertility cannot be '150'"),
        ("mine,total_fertility,,,,,2", "needs a year"),
        ("mine,total_fertility,2030,,male,,2", "has no sex"),
        ("mine,total_fertility,2015,,,,2", "2015 is before the base year"),
        ("mine,fertility_window,2030,,,,2", "is a setting"),
        ("mine,naturalisations,2030,,,,2", "needs a population by nationality"),
        ("mine,horizon_life_expectancy,2060,,,,90", "only the method logistic or"),
        (
            "mine,vacancy_rate,2030,,,,0.5\nmine,second_home_rate,2030,,,,0.5",
            "no dwelling is a main",
        ),
        ("yours,immigration,2030,,,,2", "Add it to scenarios.csv"),
        ("mine,emigration,2030,,,,9\nmine,emigration_index,2035,,,,1", "already states emigration"),
    ],
)
def test_a_bad_assumption_is_explained(tiny, capsys, rows, expected):
    write_files(tiny, SCENARIO | {"assumptions.csv": ASSUMED + rows})
    assert expected in faults(capsys, tiny)


def test_a_region_without_a_base_population_is_a_fault(tiny, capsys):
    rows = read(tiny / "population.csv").query("not (year == 2020 and region == '03')")
    rows.to_csv(tiny / "population.csv", index=False)
    assert "rows are missing: region 03 in 2020" in faults(capsys, tiny)


def test_unknown_options_are_faults(tiny, capsys):
    assert "Write 'constant'" in faults(capsys, tiny, "--scenario", "constnt")
    assert "region 'G9' is not in regions.csv" in faults(capsys, tiny, "--region", "G9")
    assert "is not a folder" in faults(capsys, tiny / "absent")


def test_every_fault_is_listed_at_once_and_nothing_is_built(tiny, tmp_path):
    edit(tiny / "deaths.csv", 5, lambda line: with_value(line, -3))
    edit(tiny / "births.csv", 9, lambda line: [line, line])
    write_files(tiny, SCENARIO | {"assumptions.csv": ASSUMED + "mine,fertility,2030,,,,2"})
    done = cohortes("build", tiny, "--out", tmp_path / "out")
    assert done.returncode == 2
    assert [line.split(":")[0] for line in done.stderr.splitlines()] == [
        "assumptions.csv, line 2, column parameter",
        "births.csv, line 10",
        "deaths.csv, line 5, column count",
        "3 faults found.",
    ]
    assert not (tmp_path / "out").exists()


def test_lines_are_counted_through_comments_blanks_and_gzip(tiny, capsys):
    text = "\ufeff# a comment\r\nyear;count\r\n\r\n2018;5\r\n# another\r\n2019;x\r\n"
    (tiny / "emigration.csv").unlink()
    (tiny / "emigration.csv.gz").write_bytes(gzip.compress(text.encode()))
    assert "emigration.csv.gz, line 6, column count: 'x'" in faults(capsys, tiny)


def test_the_template_has_no_fault_and_is_never_overwritten(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == main(["check", str(tmp_path)]) == 0
    assert "more_children" in capsys.readouterr().out
    assert (tmp_path / "population.csv").read_text().startswith("# Residents")
    assert main(["init", str(tmp_path)]) == 2
