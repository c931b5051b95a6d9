"""A file among others: next year's edition, another day, another unit, the rest of the people."""

import pytest
from imports import assert_every_answer_works, imported
from support import read, write_files

from cohortes.diagnostics.faults import InputError
from cohortes.planning.dataset import read_dataset

OWN = {
    "dataset.yml": "name: small",
    "regions.csv": "region,name,parent\nN,,\nA,,N\nB,,N",
    "population.csv": "year,region,count\n2022,A,600000\n2022,B,400000",
    "births.csv": "year,count\n2021,9000",
    "deaths.csv": "year,count\n2021,8000",
}


def run(capsys, folder, name, text, *options):
    return imported(capsys, write_files(folder, {name: text}) / name, folder / "data", *options)


def stock(folder, *keys):
    rows = read_dataset(folder).observations.to_pandas().query("topic == 'population'")
    return rows.query("year == 2021").groupby(list(keys))["value"].sum().to_dict()


@pytest.mark.parametrize("name", ["table 2022.csv", "table 2023.csv", "download.csv"])
def test_again_repeats_the_options_and_keeps_the_years_that_a_new_edition_lacks(
    tmp_path, capsys, name
):
    options = "--table=deaths", "--label=sex:1=male", "--label=sex:2=female", "--unit=10"
    old = "year,sex,value\n2020,1,1\n2020,2,2\n2021,1,3\n2021,2,4"
    assert run(capsys, tmp_path, "table 2022.csv", old, *options).status == 0
    new = run(
        capsys, tmp_path, name, old.replace("2021", "2022").replace("2020", "2021"), "--again"
    )
    assert [new.total(f"year == {year}") for year in (2020, 2021, 2022)] == [30, 30, 70]


def test_again_asks_for_the_year_that_was_given_by_hand(tmp_path, capsys):
    run(capsys, tmp_path, "a.csv", "sex,births\nF,5\nM,6", "--year=2021")
    assert "--year" in run(capsys, tmp_path, "a.csv", "sex,births\nF,7\nM,8", "--again").said
    assert run(capsys, tmp_path, "b.csv", "year,deaths\n2021,5", "--again").status == 2


def test_a_dry_run_gives_each_years_total_and_writes_nothing(tmp_path, capsys):
    text = "year,region,births\n2021,A,1500\n2021,B,6\n2021,Total,1506"
    assert "  2021: 1,506\n" in run(capsys, tmp_path, "a.csv", text, "--dry-run").said
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]


def test_mid_year_stocks_are_averaged_onto_a_data_sets_new_year(tmp_path, capsys):
    write_files(tmp_path / "data", OWN)
    result = run(
        capsys,
        tmp_path,
        "a.csv",
        "Mid-year population\nyear,count\n2018,600\n2019,630",
        "--unit=1000",
    )
    assert "the mean of" in result.said
    assert result.rows[["year", "count"]].to_numpy().tolist() == [[2019, 615_000]]


def test_thousands_are_noticed_beside_the_other_tables(tmp_path, capsys):
    write_files(tmp_path / "data", OWN)
    write_files(tmp_path, {"a.csv": "year,region,births\n2020,A,5\n2020,B,4"})
    assert_every_answer_works(capsys, tmp_path / "a.csv", tmp_path / "data")


def test_one_region_beside_its_total_leaves_a_rest(tmp_path, capsys):
    result = run(
        capsys, tmp_path, "a.csv", "year,region,population\n2021,Total,90\n2021,A,20", "--region=N"
    )
    assert (result.total("region == 'N-rest'"), result.total()) == (70, 90)


def test_a_flagged_break_is_declared(tmp_path, capsys):
    text = "freq,unit,geo\\TIME_PERIOD\t2020 \t2021 \nA,NR,LV\t300 \t280 bp"
    run(capsys, tmp_path, "demo_pjan.tsv", text)
    assert read(tmp_path / "data/breaks.csv").iloc[0].tolist()[:2] == [2021, "population"]


def test_women_wait_for_men_and_foreigners_take_natives_from_a_total(tmp_path, capsys):
    data = write_files(tmp_path / "data", OWN)
    text = "{} population\nRegion,2021\nA,{}\nB,2000"
    run(capsys, tmp_path, "a.csv", text.format("Female", 300_000))
    assert stock(data, "sex") == {}
    assert "a.partial.csv counts a part" in read_dataset(data).ignored[0]
    run(capsys, tmp_path, "b.csv", text.format("Male", 290_000))
    assert stock(data, "sex") == {"female": 302_000, "male": 292_000}
    run(capsys, tmp_path, "c.csv", text.format("Total", 590_000).replace("2000", "4000"))
    run(capsys, tmp_path, "d.csv", text.format("Foreign", 50_000))
    assert stock(data, "origin") == {"foreign": 52_000, "native": 542_000}


def test_own_tables_may_have_a_row_of_units_and_totals(tmp_path):
    text = "year,region,sex,count\n,,,persons\n2021,A,F,5\n2021,A,M,6\n2021,B,F,7\n2021,B,M,8\n"
    text += "2021,A,Total,11\n2021,Total,,26"
    assert stock(write_files(tmp_path, OWN | {"population.csv": text}), "region") == {
        "A": 11,
        "B": 15,
    }
    for wrong, cause in (
        (
            text.replace("26", "36"),
            "line 8, column count: '36' is a total, and its parts add up to 26",
        ),
        (text.replace("persons", "thousands"), "'thousands' is not this column's unit"),
    ):
        with pytest.raises(InputError, match=cause):
            read_dataset(write_files(tmp_path, {"population.csv": wrong}))
