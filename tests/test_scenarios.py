"""Users' scenarios, on the tiny data set."""

import pytest
from pytest import approx
from support import cohortes, read, write_files


def national(release, name, scenario, year):
    return release.indicator(name, scenario, "ROOT", year)


def flow(release, name, scenario, year, where="true"):
    sql = f"select sum({name}) from national_components where scenario = ? and year = ? and {where}"
    return release.value(sql, scenario, year)


def index(release, name, scenario, region, sex="all"):
    sql = f"""
        select {name} from migration_indices
        where scenario = ? and region = ? and sex = ? and origin = 'all' and year = 2021
    """
    return release.value(sql, scenario, region, sex)


def test_the_nation_runs_50_years_and_the_regions_15(what_ifs):
    last = "select max(year) from {} where scenario = 'constant'"
    assert what_ifs.value(last.format("national_population")) == 2070
    assert what_ifs.value(last.format("population")) == 2035
    regions = "select distinct region from events where scenario = 'constant' and year = ?"
    assert what_ifs.column(regions, 2035) == ["ROOT"]
    assert sorted(what_ifs.column(regions, 2034)) == ["01", "02", "03", "04"]


def test_constant_holds_the_mean_arrivals_of_its_window(what_ifs, tiny_original):
    arrivals = read(tiny_original / "immigration.csv").groupby("year")["count"].sum()
    assert national(what_ifs, "immigration", "constant", 2060) == approx(arrivals[-5:].mean())
    assert national(what_ifs, "immigration", "last_year", 2025) == approx(arrivals[2019])


def test_no_migration_has_none_and_children_are_native(what_ifs):
    moved = "select sum(immigration + emigration + moves_out) from events where scenario = ?"
    assert what_ifs.value(moved, "no_migration") == 0
    assert what_ifs.value("select sum(births) from components where origin = 'foreign'") == 0
    assert what_ifs.value("select count(*) from moves where scenario = 'still'") == 0


def test_a_national_scenario_gives_the_same_nation_without_regions(what_ifs):
    assert what_ifs.value("select count(*) from population where scenario = 'national'") == 0
    ends = [national(what_ifs, "population", name, 2032) for name in ("national", "short")]
    assert ends[0] == approx(ends[1], rel=1e-12)


def test_a_series_runs_straight_from_the_last_observed_value_then_stays_flat(what_ifs):
    last = national(what_ifs, "total_fertility", "observed", 2019)
    expected = {2020: last + (2 - last) / 5, 2024: 2, 2026: 1.8, 2028: 1.6, 2031: 1.6}
    for year, value in expected.items():
        assert national(what_ifs, "total_fertility", "fertile", year) == approx(value)
    assert national(what_ifs, "mean_age_at_birth", "fertile", 2024) == approx(29)


def test_a_childs_series_replaces_its_parents_and_a_factor_multiplies_it(what_ifs):
    stated = "select year from assumptions where scenario = ? and parameter = 'total_fertility'"
    assert what_ifs.column(stated, "by_origin") == [2022]
    foreign = """
        select sum(rate) from fertility_rates
        where scenario = 'by_origin' and region = 'ROOT' and origin = 'foreign' and year = 2025
    """
    assert what_ifs.value(foreign) == approx(2.5)
    assert national(what_ifs, "total_fertility", "scaled", 2024) == approx(2.2)


def test_life_expectancies_are_met_and_a_nowcast_changes_its_own_year_only(what_ifs):
    assert national(what_ifs, "life_expectancy_female", "long_lived", 2030) == approx(90)
    assert national(what_ifs, "life_expectancy_male", "long_lived", 2025) == approx(86)
    assert national(what_ifs, "life_expectancy_male", "nowcast", 2020) == approx(78)
    assert national(what_ifs, "deaths", "nowcast", 2021) == approx(9000)
    usual = national(what_ifs, "life_expectancy_male", "short", 2022)
    assert national(what_ifs, "life_expectancy_male", "nowcast", 2022) == approx(usual, abs=0.01)


def test_migration_totals_and_indices_are_met(what_ifs):
    assert flow(what_ifs, "immigration", "flows", 2030) == approx(8000)
    assert flow(what_ifs, "emigration", "flows", 2030, "origin = 'foreign'") == approx(1500)
    assert index(what_ifs, "emigration_index", "indices", "ROOT", "male") == approx(0.5)
    assert index(what_ifs, "moves_index", "indices", "ROOT") == approx(2)


def test_factors_multiply_the_methods_result(what_ifs):
    def gain(name, where="true"):
        return flow(what_ifs, name, "factors", 2020, where) / flow(
            what_ifs, name, "short", 2020, where
        )

    assert gain("immigration") == approx(2)
    # Exposure answers to the other factors, so events change by nearly the factor.
    assert gain("births") == approx(1.2, rel=0.03)
    assert gain("deaths", "sex = 'male'") == approx(0.8, rel=0.03)
    assert gain("emigration", "origin = 'foreign'") == approx(0.5, rel=0.08)
    assert national(what_ifs, "moves_within", "factors", 2020) == 0


def test_assumptions_about_one_region_change_it_and_the_nation(what_ifs):
    def both(name, region):
        return [what_ifs.indicator(name, s, region, 2021) for s in ("one_region", "short")]

    assert both("total_fertility", "01")[0] == approx(2.4)
    assert both("life_expectancy_female", "G2")[0] == approx(80)
    assert index(what_ifs, "moves_index", "one_region", "02") == 0
    assert both("immigration", "03")[0] == approx(3 * both("immigration", "03")[1])
    assert both("immigration", "04")[0] == approx(both("immigration", "04")[1])
    assert both("births", "ROOT")[0] > both("births", "ROOT")[1]


def test_other_regions_make_room_under_a_national_total(what_ifs):
    assert what_ifs.indicator("immigration", "room_made", "01", 2022) == approx(5000)
    assert national(what_ifs, "immigration", "room_made", 2022) == approx(8000)


def test_a_flow_stated_over_no_migration_takes_its_recent_shape(what_ifs):
    assert flow(what_ifs, "immigration", "restarted", 2021) == approx(1000)
    assert flow(what_ifs, "immigration", "restarted", 2021, "origin = 'foreign'") > 900


@pytest.mark.parametrize("name", ["births", "deaths"])
def test_a_parent_comes_from_summed_counts(what_ifs, name):
    parts = sum(what_ifs.indicator(name, "observed", region, 2019) for region in ("01", "02"))
    stocks = [what_ifs.indicator("population", "observed", "G1", year) for year in (2019, 2020)]
    rate = what_ifs.indicator(f"crude_{name[:-1]}_rate", "observed", "G1", 2019)
    assert rate == approx(1000 * parts / (sum(stocks) / 2))


def test_every_regions_indicators_account_for_its_change(what_ifs):
    gap = """
        select max(abs(later.population - this.population - this.natural_growth
            - this.net_migration - this.unexplained))
        from indicators as this
        join indicators as later using (scenario, region)
        where later.year = this.year + 1
    """
    assert what_ifs.value(gap) < 1e-6


def test_an_assumption_that_cannot_be_met_is_bad_input(tiny, tmp_path):
    files = {
        "scenarios.csv": "scenario,years\nexodus,2",
        "assumptions.csv": "scenario,parameter,year,value\nexodus,emigration,2020,90000000",
    }
    done = cohortes(
        "build", write_files(tiny, files), "--scenario", "exodus", "--out", tmp_path / "o"
    )
    assert done.returncode == 2
    assert "emigration (ROOT) in 2020 cannot be" in done.stderr
    assert list((tmp_path / "o").iterdir()) == []
