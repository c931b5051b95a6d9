"""Real inputs on which a law was once broken, with the limits that a demographer would accept."""

import pandas as pd
import pytest
from bench import Bench, Question
from pytest import approx
from studies import with_table
from support import real_data, with_files

from cohortes import InputError

pytestmark = pytest.mark.study


def case(name):
    return Bench(real_data(f"../cases/laws/{name}"))


def whole(based_on, years):
    return Question(based_on).choosing(years=years, regional_years=years)


def test_fewer_arrivals_under_ines_counts_have_fewer_children(tmp_path):
    data = with_files(real_data("spain-2025"), tmp_path / "data", {})
    (data / "supplied").mkdir()
    (data / "supplied/rates").symlink_to(real_data("published") / "ine_2024_rates")
    central = Question("rates").choosing(years=16, regional_years=0)
    fewer = central.stating({"parameter": "immigration_factor", "year": 2030, "value": 0.75})
    with Bench(data, base_year=2024) as bench:
        before, after = (
            bench.ask(x, all_tests=True).indicators.loc[("ES", 2039)] for x in (central, fewer)
        )
    assert after["total_fertility"] == approx(before["total_fertility"], rel=0.03)
    assert after["births"] < 0.97 * before["births"]


def test_a_provisional_total_leaves_ine_2026_its_provinces(tmp_path):
    data = with_files(real_data("spain-2025"), tmp_path / "data", {})
    total = pd.DataFrame({"year": [2026], "count": 49_570_725})
    with Bench(with_table(data, "population/provisional.csv", total), base_year=2026) as bench:
        people = bench.ask(whole("ine_2026", 15)).indicators["population"].unstack()
        growth = people[2026] / bench.past["population"].unstack()[2025]
    assert people.loc[bench.frame.tree.finest, 2041].sum() == approx(people.loc["ES", 2041])
    assert growth.between(0.985, 1.025).all()


def test_bde_base_needs_as_many_homes_with_regions_as_without():
    with Bench(real_data("spain-nationality"), base_year=2014) as bench:
        question = whole("bde_base", 15)
        both = (
            bench.ask(x).households["ES"] for x in (question, question.choosing(regional_years=0))
        )
        with_regions, without = ((homes[2029] - homes[2014]) / 15 for homes in both)
    assert with_regions == approx(without, abs=2000)


def test_no_village_of_soria_may_live_past_100():
    with Bench(real_data("soria-municipalities")) as bench:
        answer = bench.ask(
            whole("trend", 15).stating({"parameter": "interval_paths", "value": 200})
        )
    assert answer.query("select max(p975) from life_expectancy_intervals").iloc[0, 0] < 100


def test_niger_keeps_its_balance():
    with Bench(real_data("countries/niger")) as bench:
        recent = bench.past.loc[bench.root, "net_migration"].dropna().iloc[-5:].mean()
        future = bench.ask(whole("constant", 50)).indicators["net_migration"].dropna()
    assert future.to_numpy() == approx(recent, rel=0.05)


def test_supplied_sex_ratio():
    with case("supplied-sex-ratio") as bench:
        bench.ask(whole("un", 75))
        births = bench.sql(f"""
            select sum(births) as births from projected_counts
            where region = '{bench.root}' and year = 2099 group by sex order by sex
        """)["births"]
    assert births[1] / births[0] == approx(1.05, abs=0.005)


def test_region_above_total():
    with case("region-above-total") as bench, pytest.raises(InputError):
        bench.ask(whole("mine", 10))


def test_empty_region_fertility():
    with case("empty-region-fertility") as bench:
        assert any("has no women" in note for note in bench.ask(whole("mine", 10)).notes())


def test_men_only():
    with case("men-only") as bench:
        lives = bench.ask(whole("c", 10)).indicators.loc["M", "life_expectancy"].dropna()
    assert lives.to_numpy() == approx(79.9, abs=0.5)
