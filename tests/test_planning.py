"""Counted and collective households, surveys, derived measures, and what leads a scenario."""

import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import cohortes, preview, write_files

FILES = {
    "households/total.csv": "year,region,count\n2020,ROOT,150000\n2020,01,30000",
    "households/sizes.csv": "year,region,household_size,count\n2020,01,1,9000\n2020,01,2,21000",
    "collective.csv": "year,region,age_from,age_to,count\n2020,01,20,24,1000\n2020,01,80,,500",
    "derived/labour_force.csv": "year,age_from,age_to,rate\n2018,20,64,0.68\n2020,20,64,0.7",
    "derived/pupils.csv": "year,region,age_from,age_to,count\n2020,G1,5,14,15000",
    "scenarios.csv": """
        scenario,based_on,years,regional_years
        held,constant,12,6
        national,held,,0
        trending,held,,
        stated,held,,
        jobs,held,3,3
        homes,held,3,3
        total,held,,
        uncertain,held,,
        sure,uncertain,,
        leaving,national,,
        staying,leaving,,
    """,
    "assumptions.csv": """
        scenario,parameter,year,region,measure,value
        trending,derived_trend_window,,,labour_force,5
        stated,derived_rate,2024,,labour_force,0.8
        stated,derived_factor,2022,,pupils,1.2
        jobs,jobs_added,2020,02,,900
        jobs,unemployment_rate,2020,,,0.1
        jobs,commuting_ratio,2020,02,,1.2
        homes,homes_built,2020,01,,700
        total,total_population,2030,,,450000
        total,total_population,2024,03,,100000
        uncertain,interval_paths,,,,100
        sure,headship_drift,,,,0
        leaving,first_year_emigration,,,,3000
        leaving,immigration,2020,,,4000
        staying,immigration,2020,,,4000
        staying,immigration,2022,,,9000
        staying,extra_arrivals_stay,,,,1
    """,
}


@pytest.fixture(scope="module")
def planned(tiny_original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("planned")
    return preview(folder, write_files(shutil.copytree(tiny_original, folder / "data"), FILES))


def figure(release, table, name, scenario, region, year, where="true"):
    sql = f"select sum({name}) from {table} where scenario = ? and region = ? and year = ?"
    return release.value(f"{sql} and {where}", scenario, region, year)


def workers(release, name, *key):
    return figure(release, "derived_counts", name, *key, "measure = 'labour_force'")


def aged(release, first, last, *key):
    return figure(release, "population", "population", *key, f"age between {first} and {last}")


@pytest.mark.parametrize("scenario", ["observed", "held"])
def test_counted_households_and_sizes_are_met(planned, scenario):
    for region, count in (("ROOT", 150_000), ("01", 30_000)):
        assert figure(planned, "housing_demand", "households", scenario, region, 2020) == approx(
            count
        )
    alone = figure(
        planned, "households_by_size", "households", scenario, "01", 2020, "household_size = 1"
    )
    assert alone == approx(9000)


def test_the_young_keep_their_number_outside_households_and_the_old_their_share(planned):
    key = ("held", "01", 2025)
    old = 500 * aged(planned, 80, 100, *key) / aged(planned, 80, 100, "held", "01", 2020)
    inside = figure(planned, "housing_demand", "household_population", *key)
    assert planned.indicator("population", *key) - inside == approx(1000 + old)


def test_a_scenario_starts_from_the_same_households_without_its_regions(planned):
    assert figure(planned, "housing_demand", "households", "national", "ROOT", 2020) == approx(
        150_000
    )


def test_a_scenario_keeps_the_same_households_without_its_regions(what_ifs):
    regional, national = (
        figure(what_ifs, "housing_demand", "households", name, "ROOT", 2032)
        for name in ("short", "national")
    )
    assert national == approx(regional, rel=1e-3)


def test_a_labour_force_is_held_trended_or_stated(planned):
    for scenario, rate in (("held", 0.7), ("trending", 0.72), ("stated", 0.75)):
        key = (scenario, "02", 2022)
        assert workers(planned, "persons", *key) == approx(rate * aged(planned, 20, 64, *key))
    people = [aged(planned, 20, 64, "trending", "02", year) for year in (2021, 2022)]
    assert workers(planned, "from_rates", "trending", "02", 2022) == approx(0.01 * np.mean(people))


def test_counted_pupils_are_met_where_they_are_given(planned):
    def pupils(*key):
        return figure(planned, "derived_counts", "persons", *key, "measure = 'pupils'")

    assert pupils("held", "G1", 2020) == pupils("observed", "ROOT", 2020) == approx(15_000)
    assert pupils("stated", "G1", 2023) == approx(1.2 * pupils("held", "G1", 2023))


def test_migration_fills_jobs_homes_and_a_stated_total(planned):
    # 900 jobs take 1,080 residents in work, and so a labour force of 1,200.
    assert workers(planned, "change", "jobs", "02", 2021) == approx(1200)
    assert figure(planned, "housing_demand", "net_new_dwellings", "homes", "01", 2022) == approx(
        700
    )
    start = planned.indicator("population", "total", "ROOT", 2020)
    assert planned.indicator("population", "total", "ROOT", 2025) == approx((start + 450_000) / 2)
    assert planned.indicator("population", "total", "ROOT", 2030) == approx(450_000)
    assert planned.indicator("population", "total", "03", 2024) == approx(100_000)


def test_emigrants_start_from_a_count_and_can_ignore_extra_arrivals(planned):
    assert planned.indicator("emigration", "leaving", "ROOT", 2020) == approx(3000)
    fewer, more = (planned.indicator("emigration", s, "ROOT", 2028) for s in ("leaving", "staying"))
    assert more == approx(fewer)


def test_doubt_about_headship_widens_the_intervals(planned):
    wide, narrow = (
        figure(planned, "household_intervals", "p90 - p10", name, "ROOT", 2030)
        for name in ("uncertain", "sure")
    )
    assert wide > 1.05 * narrow


def test_rising_invents_next_to_no_households_from_a_flat_survey(tiny, tmp_path):
    axes = {
        "year": range(2008, 2021),
        "region": ["01", "02", "03", "04"],
        "age_from": range(20, 90, 5),
    }
    rows = pd.MultiIndex.from_product(axes.values(), names=axes).to_frame(index=False)
    rate = np.minimum(rows["age_from"] / 100, 0.55)
    heads = np.random.default_rng(1).binomial(60, rate) * 100
    last = (rows["age_from"] + 4).where(rows["age_from"] < 85).astype("Int64")
    rows.assign(age_to=last, persons=6000, heads=heads, sample_size=60).to_csv(
        tiny / "headship.csv", index=False
    )
    scenarios = "scenario,years,headship\nheld,15,constant\nrising,15,rising"
    write_files(
        tiny,
        {
            "scenarios.csv": scenarios,
            "assumptions.csv": "scenario,parameter,value\nrising,survey_design_effect,1",
        },
    )
    release = preview(
        tmp_path / "out", tiny, "--scenario=held", "--scenario=rising", "--detail=summary"
    )
    held, rising = (
        figure(release, "housing_demand", "households", name, "ROOT", 2035)
        for name in ("held", "rising")
    )
    # Unsmoothed, each rate would return to a maximum about 1.7 errors of 6 points above it.
    assert rising == approx(held, rel=0.01)
    assert "are a sample" in release.notes("headship")


def test_counted_households_need_no_survey(tiny, tmp_path):
    for name in ("headship.csv", "household_sizes.csv"):
        (tiny / name).unlink()
    write_files(
        tiny,
        {"households.csv": "year,household_size,count\n2020,1,50000\n2020,2,40000\n2020,3,70000"},
    )
    release = preview(tmp_path / "out", tiny, "--scenario=constant", "--detail=summary")
    sizes = """
        select sum(households) from households_by_size where scenario = 'constant' and year = 2020
        group by household_size order by household_size
    """
    assert release.column(sizes) == approx([50_000, 40_000, 70_000])
    assert "standard shape" in release.notes("headship")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("derived/workers.csv", "year,rate\n2020,62", "0.62 for 62%"),
        ("households.csv", "year,region,count\n2020,G1,10\n2020,01,20", "G1 has 10 households"),
    ],
)
def test_a_faulty_table_is_refused(tiny, name, text, message):
    result = cohortes("check", write_files(tiny, {name: text}))
    assert result.returncode == 2
    assert message in result.stderr
