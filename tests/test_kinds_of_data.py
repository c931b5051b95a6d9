"""Data sets with less, or other, than the sample has. Every build runs all the dbt tests."""

import shutil

import pytest
from pytest import approx
from support import EVERY_METHOD, build, in_five_year_groups, read, rewrite, summed, write_files

from cohortes.sample.writing import write_sample


def test_one_region_with_five_year_ages_no_origin_and_no_migration(tmp_path):
    data = write_sample(tmp_path / "data", regions=1, thousands=2000)
    for name in ("population", "births", "deaths"):
        rewrite(data / f"{name}.csv", lambda rows: in_five_year_groups(summed(rows, ["origin"])))
    arrived, left = (read(data / f"{name}.csv") for name in ("immigration", "emigration"))
    for name in ("immigration", "emigration", "headship"):
        (data / f"{name}.csv").unlink()
    release = build(tmp_path, data)
    assert release.column("select distinct origin from population") == ["all"]
    assert release.value("select max(year) from population") == 2070
    net = arrived.query("year == 2019")["count"].sum() - left.query("year == 2019")["count"].sum()
    assert release.indicator("net_migration", "observed", "ROOT", 2019) == approx(net, rel=0.02)
    # The sample was drawn with 86.2 years.
    assert release.indicator("life_expectancy_female", "observed", "ROOT", 2019) == approx(
        86.2, abs=0.5
    )
    assert release.value("select count(*) from housing_demand") == 0
    assert "no headship table" in release.notes("headship")
    assert "net residual" in release.notes("emigration")


def test_only_the_two_margins_of_moves_in_parquet_and_gzip(tiny, tmp_path):
    pairs = read(tiny / "moves/pairs.csv")
    shutil.rmtree(tiny / "moves")
    (tiny / "moves").mkdir()
    summed(pairs, ["to_region"]).to_parquet(tiny / "moves/departures.parquet")
    summed(pairs, ["from_region"]).to_csv(tiny / "moves/arrivals.csv.gz", index=False)
    release = build(tmp_path, tiny, "--scenario", "constant")
    for column, end in (("moves_out", "from_region"), ("moves_in", "to_region")):
        given = pairs.query(f"year == 2019 and {end} == '03'")["count"].sum()
        assert release.indicator(column, "observed", "03", 2019) == approx(given)
    assert "destinations follow size" in release.notes("moves")


def test_a_subtree_counts_moves_across_its_border_as_external(tiny, tmp_path):
    release = build(tmp_path, tiny, "--region", "G1", "--base-year", "2018")
    pairs = read(tiny / "moves/pairs.csv").query("year == 2017 and from_region in ('01', '02')")
    outward = pairs.query("to_region in ('03', '04')")["count"].sum()
    abroad = read(tiny / "emigration.csv").query("year == 2017 and region in ('01', '02')")
    assert release.column("select region from regions") == ["01", "02", "G1"]
    assert release.indicator("emigration", "observed", "G1", 2017) == approx(
        outward + abroad["count"].sum()
    )
    assert release.indicator("moves_within", "observed", "G1", 2017) == approx(
        pairs["count"].sum() - outward
    )


@pytest.mark.study
def test_every_texts_methods_on_the_sample(tmp_path):
    release = build(
        tmp_path,
        write_files(write_sample(tmp_path / "data"), EVERY_METHOD),
        *[f"--scenario={name}" for name in ("as_2008", "as_2012", "as_2020", "as_eustat", "mixed")],
        "--detail=summary",
    )
    totals = release.column("select population from indicators where region = 'ES' and year = 2030")
    assert totals == approx([47.5e6] * 5, rel=0.06)


@pytest.mark.study
def test_400_regions(tmp_path):
    data = write_sample(tmp_path / "data", regions=400, thousands=5, years=2)
    write_files(data, {"scenarios.csv": "scenario,years,regional_years\nshort,5,2"})
    release = build(tmp_path, data, "--scenario", "short")
    assert release.value("select count(distinct region) from population where year = 2022") == 400


@pytest.fixture(scope="module")
def hard_cases(tmp_path_factory):
    """Stationary regions. In A, 1,000 women live at each age; nobody leaves B.

    Each region's flows add up to zero, so that the year is no break.
    """
    folder = tmp_path_factory.mktemp("hard")
    groups = [(age, age + 4) for age in range(0, 85, 5)]
    stocks = {
        "A": [(age, age, 1000) for age in range(100)] + [(100, 109, 900), (110, "", 100)],
        "B": [(*group, 5000) for group in groups] + [(85, "", 3000)],
        "C": [(0, 84, 90000), (85, 89, 1071), (90, 94, 164), (95, 99, 5), (100, "", 0.4)],
    }
    files = {
        "dataset.yml": "name: hard cases",
        "regions.csv": "region,name,parent\nN,,\nA,,N\nB,,N\nC,,N",
        "births.csv": "year,region,count\n2019,A,2000\n2019,B,1500\n2019,C,0",
        "moves.csv": "year,from_region,to_region,count\n2019,A,B,500\n2019,C,A,50000",
        "immigration.csv": "year,region,count\n2019,A,0\n2019,B,0\n2019,C,140900",
        "emigration.csv": "year,region,count\n2019,A,47500\n2019,B,0\n2019,C,90000",
        "deaths/a.csv": """
            year,region,sex,age_from,age_to,count
            2019,A,female,95,99,3000
            2019,A,female,100,,500
            2019,A,male,100,,500
        """,
        "deaths/others.csv": "year,region,count\n2019,B,2000\n2019,C,900",
        "population.csv": "year,region,sex,age_from,age_to,count\n"
        + "\n".join(
            f"{year},{region},{sex},{first},{last},{count}"
            for year in (2019, 2020)
            for region, rows in stocks.items()
            for sex in ("female", "male")
            for first, last, count in rows
        ),
    }
    return build(folder, write_files(folder / "data", files))


def life_table(release, sex):
    sql = "from life_tables where scenario = 'observed' and region = 'A' and sex = ? order by age"
    return release.frame(sql, sex)


def test_zero_deaths_and_an_open_age_rate_of_a_half(hard_cases):
    men = life_table(hard_cases, "male")
    assert men["life_expectancy"][[0, 100]].tolist() == approx([102, 2])


def test_a_rate_of_0_6_in_a_five_year_group_gives_no_probability_above_1(hard_cases):
    old = life_table(hard_cases, "female")[95:100]
    assert old["death_rate"].mean() == approx(0.6)
    assert old["death_probability"].between(0.3, 0.6).all()
    assert hard_cases.value("select max(death_probability) from life_tables where age < 100") < 1


def test_open_groups_at_85_and_110_keep_their_people(hard_cases):
    oldest = """
        select sum(population) from population
        where scenario = 'observed' and year = 2020 and sex = 'male' and region = ? and age >= ?
    """
    assert hard_cases.value(oldest, "A", 100) == approx(1000)
    assert hard_cases.value(oldest, "B", 85) == approx(3000)
    assert 0 < hard_cases.value(oldest, "B", 100) < 300
    assert hard_cases.value(oldest, "C", 100) == approx(0.4)


def test_exit_rates_above_1_are_capped_and_a_region_nobody_leaves_grows(hard_cases):
    assert hard_cases.value("select min(population) from population") >= 0
    assert "capped" in hard_cases.notes("projection")
    assert hard_cases.indicator("moves_out", "constant", "B", 2025) == approx(0, abs=1e-6)
    assert hard_cases.indicator("moves_in", "constant", "B", 2025) > 0
