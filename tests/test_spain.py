"""Spain's default build, against INE's published figures."""

import re
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from studies import assert_met, published_checks
from support import CHECKOUT, read, real_data

QUERIES = CHECKOUT / "docs/queries.md"


@pytest.mark.parametrize(("study", "check"), published_checks("spain", "ine_2020"))
def test_a_published_figure_is_met(spain, study, check):
    assert_met(spain, study, check)


@pytest.mark.parametrize(
    "ascending",
    [
        ["_zero_migration", "_low", "_low_fertility", "", "_high_fertility", "_high"],
        ["_low", "_low_migration", "", "_high_migration", "_high"],
    ],
)
def test_the_eight_scenarios_are_ordered_as_their_assumptions_imply(spain, ascending):
    totals = [spain.indicator("population", f"ine_2020{name}", "ES", 2070) for name in ascending]
    assert all(smaller < larger for smaller, larger in pairwise(totals))


def test_only_the_central_scenario_has_regions(spain):
    regional = "select distinct scenario from population where scenario like 'ine%'"
    assert spain.column(regional) == ["ine_2020"]


def test_no_province_runs_away(spain):
    ends = spain.frame("""
        select later.total_fertility / start.total_fertility as fertility,
            later.life_expectancy - start.life_expectancy as years_gained
        from indicators as start join indicators as later using (region)
        where start.scenario = 'observed' and start.year = 2019
            and later.scenario = 'ine_2020' and later.year = 2034
    """)
    assert ends["fertility"].between(0.85, 1.25).all()
    assert ends["years_gained"].between(0.5, 4).all()


def test_the_final_age_pattern_lies_between_two_model_tables(spain):
    tables = read(real_data("spain") / "model_life_tables.csv").query("age == 70 and sex == 'male'")
    east = tables.query("family == 'east'")
    final = """
        select final_rate from logistic_end_tables
        where scenario = 'ine_2020' and sex = 'male' and age = 70
    """
    expected = np.interp(85.8, east["life_expectancy"], east["death_rate"])
    assert spain.model(final)["final_rate"].item() == approx(expected)


@pytest.mark.parametrize("scenario", ["as_2008", "as_2012", "as_2020", "as_eustat", "mixed"])
def test_every_texts_methods_carry_on_from_the_observed_year(spain, scenario):
    for name, reach in (("total_fertility", 0.12), ("life_expectancy", 0.8)):
        last = spain.indicator(name, "observed", "ES", 2019)
        assert spain.indicator(name, scenario, "ES", 2020) == approx(last, abs=reach)


def test_every_province_has_housing_demand_to_2035(spain):
    sizes = spain.column("""
        select arg_max(mean_household_size, year) / arg_min(mean_household_size, year)
        from housing_demand join regions using (region)
        where scenario = 'ine_2020' and is_finest group by region having max(year) = 2035
    """)
    assert len(sizes) == 52
    # With rates held, an ageing population lives in somewhat smaller households.
    assert 0.85 < min(sizes) < max(sizes) < 1.05


def test_estimates_are_noted(spain):
    assert "2019-2020: no count: the rates and destinations of 2018" in spain.notes("moves")
    assert "no count is by origin" in spain.notes("population")
    assert "no women at some fertile ages" in spain.notes("fertility")
    assert not spain.manifest["synthetic"]


@pytest.mark.parametrize("query", re.findall(r"```sql\n(.*?)```", QUERIES.read_text(), re.DOTALL))
def test_a_documented_query_gives_rows_and_no_negative_count(spain, query):
    rows = spain.frame(query)
    assert len(rows)
    assert (rows.filter(regex="^(born|births|moves|population)") > -1e-6).all(axis=None)


def test_no_province_is_left_without_emigrants(spain):
    lowest = """
        select min(place.emigration / place.population / (root.emigration / root.population))
        from indicators as place inner join indicators as root using (scenario, year)
        where scenario = 'observed' and year >= 2008 and root.region = 'ES'
    """
    assert spain.value(lowest) >= 0.1


def test_castilla_y_leon_takes_about_its_share_of_native_arrivals(spain):
    share = """
        select sum(immigration * (parent = 'ES-CL')::integer) / sum(immigration)
        from components inner join regions using (region)
        where scenario = 'observed' and origin = 'native' and year between 2015 and 2019
    """
    assert spain.value(share) < 0.06


def test_the_fertility_of_women_born_abroad_has_one_peak(spain):
    rates = spain.column("""
        select rate from fertility_rates
        where scenario = 'observed' and region = 'ES' and year = 2019 and origin = 'foreign'
            and age between 17 and 45
        order by age
    """)
    assert np.count_nonzero(np.diff(np.diff(rates) > 0)) == 1


def test_the_warnings_are_few_enough_to_read(spain):
    assert 1 <= spain.value("select count(*) from warnings") <= 40
