"""An office's future events and rates, from the folders in conftest.py."""

from math import log

import pytest
from pytest import approx
from support import cohortes, write_files


def test_counts_are_met_and_run_straight_between_their_years(what_ifs):
    for year, arrivals in {2020: 1000, 2021: 1500, 2024: 3000}.items():
        assert what_ifs.indicator("immigration", "office", "ROOT", year) == approx(arrivals)
    girls = "select sum(births) from births where scenario = 'office' and year = 2023 and sex = ?"
    assert what_ifs.value(girls, "female") == approx(1500)


def test_a_probability_is_the_life_tables(what_ifs):
    rate = """
        select death_rate from life_tables
        where scenario = 'office' and region = 'ROOT' and year = 2022 and sex = 'all' and age = 70
    """
    assert what_ifs.value(rate) == approx(-log(0.98))


def test_a_factor_multiplies_what_is_supplied(what_ifs):
    assert what_ifs.indicator("immigration", "office_plus", "ROOT", 2024) == approx(3300)


def test_regions_keep_their_standing_under_national_rates(what_ifs):
    def standing(scenario):
        first, last = (
            what_ifs.indicator("total_fertility", scenario, region, 2020) for region in ("01", "04")
        )
        return first / last

    assert standing("office") == approx(standing("short"), rel=0.01)


def test_regional_counts_and_moves_are_met(what_ifs):
    assert what_ifs.indicator("births", "by_region", "01", 2021) == approx(900)
    assert what_ifs.indicator("births", "by_region", "G2", 2021) == approx(1200)
    moved = """
        select moves from moves
        where scenario = 'by_region' and year = 2020 and from_region = '01' and to_region = '02'
    """
    assert what_ifs.value(moved) == approx(300)


def test_an_event_belongs_to_one_of_two_years_of_birth(what_ifs):
    gaps = "select distinct year - age - birth_year from lexis_events order by 1"
    assert what_ifs.column(gaps) == [0, 1]
    scenarios = "select distinct scenario from lexis_events order by 1"
    assert what_ifs.column(scenarios) == ["by_region", "observed"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("supplied/a/marriages.csv", "year,count\n2020,1", "is no table that can be supplied"),
        ("supplied/a/births.csv", "age,probability\n30,0.1", "only deaths by age"),
        ("supplied/a/births.csv", "age,weight\n30,1", "no level to meet"),
        ("supplied/trend/births.csv", "year,count\n2020,1", "already a scenario"),
    ],
)
def test_a_table_that_cannot_be_met_is_refused(tiny, name, text, message):
    result = cohortes("check", write_files(tiny, {name: text}))
    assert result.returncode == 2
    assert message in result.stderr
