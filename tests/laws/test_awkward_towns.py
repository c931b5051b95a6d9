"""Small places whose future is known, each of which once broke a law."""

import numpy as np
import pandas as pd
import pytest
from bench import Bench, Question
from pytest import approx
from towns import AGES, ALIVE, DYING, LIFE_EXPECTANCY, by_age, saved, stationary

from cohortes.demography.shocks import migration_shocks, mortality_shocks
from cohortes.diagnostics.notes import Notes
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.python_models.accounts import planned_years

YEARS = range(2008, 2021)


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    """A has a quarter more deaths in 2017. M holds men aged 20 to 59, V 25 people, and E nobody."""
    tables = stationary({"A": 3000, "M": 150, "V": 0.3, "E": 0}, YEARS)
    for rows in (tables["population"], tables["deaths"]):
        is_absent = (rows["sex"] == "female") | ~rows["age"].between(20, 59)
        rows["count"] *= ~((rows["region"] == "M") & is_absent)
    tables["births"]["count"] *= tables["births"]["region"] != "M"
    tables["deaths"]["count"] *= 1 + 0.25 * (tables["deaths"]["year"] == 2017)
    files = {
        "supplied/office/births.csv": """
            year,sex,age_from,age_to,rate
            2020,female,20,39,0.05
            2020,male,20,39,0.06
            2030,female,20,39,0.05
            2030,male,20,39,0.05
        """
    }
    with Bench(saved(tmp_path_factory.mktemp("towns") / "data", tables, files)) as bench:
        yield bench


def test_held_rates_leave_out_a_pandemic_unless_told_to_keep_it(towns):
    answer = towns.ask(Question())
    assert answer.indicators.loc[("A", 2020), "deaths"] == approx(3000 * DYING.sum(), rel=0.01)
    assert any("shock years are left out" in note and "2017" in note for note in answer.notes())
    kept = towns.ask(Question().stating({"parameter": "keep_shock_years", "value": 1}))
    # One year in five has a quarter more.
    assert kept.indicators.loc[("A", 2020), "deaths"] == approx(1.05 * 3000, rel=0.015)


def test_life_expectancy_is_steady_where_ages_end_sharply(towns):
    lives = towns.ask(Question()).indicators.loc["M", "life_expectancy_male"].dropna()
    assert lives.to_numpy() == approx(LIFE_EXPECTANCY, abs=1)


def test_chance_is_no_part_of_a_villages_life_expectancy(towns):
    ends = "select min(p025), max(p975) from life_expectancy_intervals where region = 'V'"
    lowest, highest = towns.ask(Question("trend")).query(ends).iloc[0]
    assert LIFE_EXPECTANCY - 10 < lowest < highest < LIFE_EXPECTANCY + 10


def test_fertility_stated_of_an_empty_region_is_noted(towns):
    row = {"parameter": "total_fertility", "year": 2023, "region": "E", "value": 2}
    assert any("E (all) has no women" in x for x in towns.ask(Question().stating(row)).notes())


def test_supplied_rates_of_girls_and_of_boys_give_the_sex_ratio(towns):
    towns.ask(Question("office"))
    boys_per_girl = towns.sql("""
        select sum(births) filter (sex = 'male') / sum(births) filter (sex = 'female')
        from projected_counts where region = 'N' and year in (2020, 2025)
        group by year order by year
    """)
    assert boys_per_girl.iloc[:, 0].tolist() == approx([1.2, 1.1])


def test_an_age_with_no_deaths_has_none_under_a_trend_in_logarithms(tmp_path):
    tables = stationary({"A": 30_000})
    tables["deaths"]["count"] *= ~tables["deaths"]["age"].between(2, 12)
    with Bench(saved(tmp_path, tables)) as bench:
        answer = bench.ask(Question().choosing(mortality="exponential"))
    assert answer.indicators.loc[("N", 2020), "life_expectancy"] == approx(LIFE_EXPECTANCY, abs=1)


def test_where_only_the_balance_is_known_it_is_what_is_held(tmp_path):
    """A stable population that grows by 3% a year, while 200 more leave than come."""
    people = {year: 5000 * 1.03 ** (year - 2020 - AGES) for year in YEARS}
    leaving = {year: 200 * (2020 - year) * (AGES // 10 == 2) / 10 for year in YEARS}
    tables = {
        "population": pd.concat(by_age("A", y, people[y] * ALIVE + leaving[y]) for y in YEARS),
        "deaths": pd.concat(by_age("A", y, 1.03 * people[y] * DYING) for y in YEARS[:-1]),
        "births": pd.DataFrame({"year": y, "count": people[y + 1][0]} for y in YEARS[:-1]),
        "net_migration": pd.DataFrame({"year": YEARS[:-1], "count": -200}),
    }
    with Bench(saved(tmp_path, tables)) as bench:
        answer = bench.ask(Question().choosing(years=50))
    assert answer.indicators.loc["N", "net_migration"].dropna().to_numpy() == approx(-200, abs=5)


def test_a_shock_lasts_while_its_years_stay_half_as_far_out():
    deaths = 1000 * np.array([1] * 12 + [1.15, 1.03, 1.025, 1, 1.03, 1, 1, 1])
    assert np.flatnonzero(mortality_shocks(deaths, np.full(20, 1000))).tolist() == [12, 13, 14]
    net_rates = np.array([0] * 12 + [0.015, 0, -0.1, 0.015, 0, 0, 0, 0])
    assert np.flatnonzero(migration_shocks(net_rates)).tolist() == [14, 15]


def test_regions_are_carried_on_at_their_own_pace_under_a_national_total(tmp_path):
    tables = stationary({"A": lambda year: 1000 * 1.02 ** (year - 2020), "B": 1000})
    total = f"year,count\n2021,{(1020 + 1000) * ALIVE.sum():.3f}"
    tables["population/regions"] = tables.pop("population")
    plan = make_plan(
        read_dataset(saved(tmp_path, tables, {"population/total.csv": total})), Options()
    )
    assert plan.scenarios[0].regional_years == 15
    assert "regions are carried on from 2020" in plan.summary
    *_, base = planned_years(plan, Notes())
    assert base.has_regional_stock
    assert base.stock.sum(axis=(1, 2, 3)) == approx(np.array([1020, 1000]) * ALIVE.sum(), rel=1e-3)
