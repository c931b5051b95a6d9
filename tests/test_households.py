"""Households on a small census whose results are worked out by hand. Origin is nationality."""

import shutil

import pandas as pd
import pytest
from pytest import approx
from support import in_five_year_groups, preview, read, summed, write_files

# G1's young rate grows by 10% a year; its old one peaks at 0.64 and falls. In G2, the tertiary
# educated are the young, and head households more often. 2021 is after the base year.
HEADSHIP = """
    year,region,education,age_from,age_to,persons,heads
    2018,G1,primary,30,49,50000,20000
    2018,G1,primary,50,,50000,30000
    2019,G1,primary,30,49,50000,22000
    2019,G1,primary,50,,50000,32000
    2020,G1,primary,30,49,50000,24200
    2020,G1,primary,50,,50000,25000
    2020,G2,tertiary,30,49,50000,30000
    2020,G2,primary,50,,40000,20000
    2020,G2,tertiary,50,,10000,9000
    2021,G1,primary,30,39,50000,50000
    2021,G1,primary,40,,50000,50000
"""
FILES = {
    "dataset.yml": "name: homes\norigin: nationality",
    "headship.csv": HEADSHIP,
    "naturalisations.csv": "year,count\n2018,1000\n2019,1200",
    "household_sizes.csv": """
        year,household_size,persons
        2010,1,20
        2010,4,80
        2020,1,40
        2020,4,60
    """,
    "scenarios.csv": """
        scenario,based_on,years,regional_years,headship
        held,constant,30,15,
        rising,held,,,rising
        educated,held,,,education
        sizes,held,,,propensity
        stated,held,,,
        second_homes,held,,,
        new_town,second_homes,8,5,
        shrinking,held,3,3,
        naturalising,held,5,5,
        first_year,held,5,5,
        official_rising,official,,,rising
    """,
    "assumptions.csv": """
        scenario,parameter,year,region,age_from,age_to,value
        stated,headship_rate,2030,01,30,49,0.684
        stated,headship_factor,2022,,50,,1.1
        second_homes,vacancy_rate,2020,,,,0.1
        second_homes,second_home_rate,2020,G1,,,0.15
        new_town,homes_built,2020,01,,,2500
        shrinking,homes_built,2020,,,,0
        naturalising,naturalisations,2020,,,,3000
        naturalising,foreign_newborn_share,,,,,0.5
        first_year,first_year_naturalisations,,,,,4000
    """,
}


@pytest.fixture(scope="module")
def homes(tiny_original, tmp_path_factory):
    """Two projections are supplied: one by region in five-year groups, and a national total."""
    folder = tmp_path_factory.mktemp("homes")
    data = write_files(shutil.copytree(tiny_original, folder / "data"), FILES)
    base = in_five_year_groups(
        summed(read(data / "population.csv").query("year == 2020"), ["origin"])
    )
    collapse = base["count"].where(base["age_from"] != 30, 3)
    official = pd.concat([base.assign(year=2021), base.assign(year=2022, count=collapse)])
    write_files(data, {"projections/total.csv": "year,count\n2025,500000"})
    official.to_csv(data / "projections/official.csv", index=False)
    return preview(folder, data)


def rate(release, scenario, region, age, year):
    sql = """
        select distinct headship_rate from headship_rates
        where scenario = ? and region = ? and age_from = ? and year = ?
    """
    return release.value(sql, scenario, region, age, year)


def demand(release, name, scenario, region, year):
    sql = f"select {name} from housing_demand where scenario = ? and region = ? and year = ?"
    return release.value(sql, scenario, region, year)


def test_the_base_year_matches_the_survey_and_ignores_later_ones(homes):
    by_age = """
        select sum(households) from households
        where scenario = 'held' and year = 2020 and region in ('01', '02')
        group by age_from order by age_from
    """
    assert homes.column(by_age) == approx([24200, 25000])
    assert demand(homes, "households", "held", "ROOT", 2020) == approx(49200 + 59000)
    assert (
        rate(homes, "held", "01", 30, 2035) == rate(homes, "held", "02", 30, 2020) == approx(0.484)
    )


def test_the_rising_rule(homes):
    ramp = 0.484 * 1.02 * 1.04 * 1.06 * 1.08
    expected = {2020: 0.484, 2021: 0.49368, 2024: ramp, 2026: ramp * 1.1**2, 2035: 1}
    for year, value in expected.items():
        assert rate(homes, "rising", "01", 30, year) == approx(value, rel=1e-12)
    assert rate(homes, "rising", "01", 50, 2025) == approx(0.5 * 1.28 ** (1 / 3), rel=1e-12)
    assert rate(homes, "rising", "01", 50, 2035) == approx(0.64, rel=1e-12)


def test_educated_cohorts_raise_the_rates_of_the_ages_that_they_reach(homes):
    # Of those aged 50 to 59 in 2030, half are tertiary (rate 0.9, not 0.5) in place of a tenth.
    share = homes.value("""
        select sum(population) filter (where age < 60) / sum(population) from national_population
        where scenario = 'observed' and year = 2020 and age >= 50
    """)
    expected = 0.5 * (0.54 + share * (0.7 - 0.54)) / 0.54
    assert rate(homes, "educated", "01", 50, 2030) == approx(expected)
    assert rate(homes, "educated", "01", 30, 2030) == approx(0.484)


def test_propensities_follow_a_bounded_exponential(homes):
    # In ten more years, 1 − 0.6 × 0.75 live alone and 0.6 × 0.75 in fours.
    people = homes.indicator("population", "sizes", "02", 2030)
    by_size = """
        select households from households_by_size
        where scenario = 'sizes' and region = '02' and year = 2030 order by household_size
    """
    assert homes.column(by_size) == approx([0.55 * people, 0, 0, 0.45 * people / 4], abs=1e-6)


def test_stated_rates_and_factors_start_from_the_base_year(homes):
    assert [rate(homes, "stated", "01", 30, y) for y in (2020, 2025, 2033)] == approx(
        [0.484, 0.584, 0.684]
    )
    assert rate(homes, "stated", "02", 30, 2030) == approx(0.484)
    assert [rate(homes, "stated", "02", 50, y) for y in (2020, 2021)] == approx([0.5, 0.525])


def test_constant_rates_leave_nothing_to_headship(homes):
    causes = "select max(abs(headship)) from household_change where scenario = ? and year <= 2035"
    assert homes.value(causes, "held") == approx(0, abs=1e-6)
    assert homes.value(causes, "rising") > 500


def test_population_size_explains_its_own_growth_rate(homes):
    before, after = (homes.indicator("population", "held", "04", y) for y in (2024, 2025))
    households = sum(demand(homes, "households", "held", "04", y) for y in (2024, 2025)) / 2
    size = """
        select population_size from household_change
        where scenario = 'held' and region = '04' and year = 2025
    """
    assert homes.value(size) == approx(
        households * 2 * (after - before) / (after + before), rel=1e-3
    )


def test_demand_runs_on_smoothly_when_the_regions_end(homes):
    last, first = (demand(homes, "net_new_households", "held", "ROOT", y) for y in (2035, 2036))
    assert abs(first - last) < 0.002 * demand(homes, "households", "held", "ROOT", 2035)


def test_empty_and_second_homes_add_dwellings(homes):
    for region, occupied in (("01", 0.75), ("G2", 0.9)):
        share = demand(homes, "households / dwellings_needed", "second_homes", region, 2027)
        assert share == approx(occupied)


def test_migration_fills_the_homes_that_are_built(homes):
    for year in range(2021, 2026):
        assert demand(homes, "net_new_households", "new_town", "01", year) == approx(
            0.75 * 2500, rel=1e-5
        )
    for flow, region in (("moves_in", "01"), ("immigration", "01"), ("moves_out", "03")):
        assert homes.indicator(flow, "new_town", region, 2020) > homes.indicator(
            flow, "held", region, 2020
        )
    assert demand(homes, "net_new_dwellings", "shrinking", "ROOT", 2022) == approx(0, abs=1e-5)


def test_naturalisations_and_the_nationality_of_newborns(homes):
    assert homes.indicator("naturalisations", "naturalising", "ROOT", 2022) == approx(3000)
    shares = homes.column("""
        select naturalisations / (population * share_foreign) from indicators
        where scenario = 'first_year' and region = 'ROOT' and year < 2025
    """)
    assert homes.indicator("naturalisations", "first_year", "ROOT", 2020) == approx(4000)
    assert shares == approx([shares[0]] * 5)
    born = "select sum(births) from {} = 'foreign' and scenario = 'naturalising'"
    foreign, to_foreigners = map(
        born.format, ("components where origin", "births where mother_origin")
    )
    assert homes.value(foreign) == approx(homes.value(to_foreigners) / 2)


def test_a_supplied_projection_is_split_by_origin_and_has_households(homes):
    split = homes.column("""
        select sum(population) from population
        where scenario = 'official' and year = 2022 and region = '01' and sex = 'male'
            and age between 30 and 34
        group by origin
    """)
    assert sum(split) == approx(3)
    assert min(split) > 0
    assert homes.indicator("population", "total", "ROOT", 2025) == approx(500_000)
    held, rising = (
        demand(homes, "households", s, "G1", 2022) for s in ("official", "official_rising")
    )
    assert 0 < held < rising
