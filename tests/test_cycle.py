"""An office's cycle: changes on top of a scenario, constraints by component, and their causes."""

import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from support import read, write_files

import cohortes

SHORT = {"years": 10, "regional_years": 5}
FLOWS = ["births", "deaths", "immigration", "emigration"]


def indicators(result, region="ROOT"):
    sql = "from indicators where scenario = 'what_if' and region = ? order by year"
    return result.query(sql, [region]).set_index("year").select_dtypes("number")


def change(parameter, value, kind="add", year=2020, **cells):
    return {"parameter": parameter, "year": year, "value": value, "change": kind} | cells


def added(result, region="ROOT"):
    rows = result.query("from adjustments where region = ?", [region])
    return rows.pivot(index="year", columns="component", values="people")


@pytest.fixture(scope="module")
def data(tiny_original, tmp_path_factory):
    """With outside projections that are made from `constant`, and then altered."""
    folder = shutil.copytree(tiny_original, tmp_path_factory.mktemp("cycle") / "data")
    with cohortes.Session(folder) as session:
        free = session.project("constant", **SHORT)
    cells = free.query("""
        select year, sex, age, sum(population) as count from national_population
        where scenario = 'what_if' group by all order by all
    """)
    root, first = indicators(free), indicators(free, "01")
    totals = root["population"].rename("count")
    files = {
        "same": cells.query("year > 2020"),
        "aged": cells.query("year == 2021").eval("count = count * 1.01"),
        "none_oldest": cells.query("year > 2020").eval("count = count * (age < 100)"),
        "sparse": (totals[[2025, 2030]] + [10_000, 15_000]).reset_index(),
        "sparse_ages": cells.query("year in (2025, 2030)").eval("count = count * 1.02"),
        "older": (totals - 4000).reset_index(),
        "one_region": (first["population"][[2025]] + 2000).rename("count").reset_index(),
        "whole": (totals[1:] + 500 * np.arange(1, 11)).reset_index(),
    }
    files["one_region"]["region"] = "01"
    supplied = {"births": 100, "deaths": -50, "immigration": 250, "emigration": -100}
    for name, rows in files.items():
        write_files(folder, {f"projections/{name}.csv": rows.to_csv(index=False)})
    for flow, more in supplied.items():
        rows = (root[flow].dropna() + more).rename("count").reset_index()
        write_files(folder, {f"supplied/whole/{flow}.csv": rows.to_csv(index=False)})
    parent = {
        "scenarios.csv": "scenario,based_on\nhigh,constant",
        "assumptions.csv": "scenario,parameter,year,value,change\nhigh,immigration,2020,1000,add",
    }
    return write_files(folder, parent)


@pytest.fixture(scope="module")
def session(data):
    with cohortes.Session(data, all_tests=True) as session:
        yield session


@pytest.fixture(scope="module")
def constant(session):
    return session.project("constant", **SHORT)


@pytest.fixture(scope="module")
def sparse(session):
    return session.project("sparse", **SHORT)


def test_changes_start_from_none_and_act_on_the_parents_changed_path(session, constant):
    rows = [
        change("immigration", 2, "multiply", 2021),
        change("total_fertility", -0.2, year=2023, region="01"),
        change("headship_rate", 1.1, "multiply"),
    ]
    variant = session.project("high", rows, **SHORT)
    before, after = indicators(constant), indicators(variant)
    arrivals = (before["immigration"] + 1000) * np.append(1.5, np.full(10, 2))
    assert_allclose(after["immigration"], arrivals)
    # The parent's extra arrivals have shifted the region's fertility a little.
    fertility = (indicators(variant, "01") - indicators(constant, "01"))["total_fertility"]
    assert fertility.dropna().tolist() == approx([-0.05, -0.1, -0.15, -0.2, -0.2], abs=0.005)
    path = "select value from assumption_paths where parameter = 'immigration' order by year"
    assert_allclose(variant.query(path)["value"], arrivals.dropna())
    households = "select households from housing_demand where region = 'ROOT' and year = 2020"
    assert variant.query(households).max().item() == approx(
        1.1 * constant.query(households).max().item()
    )


def test_a_stated_level_of_another_component_is_still_met(session):
    level = {"parameter": "total_fertility", "year": 2020, "value": 1.6}
    variant = session.project("constant", [level, change("immigration", 9000)], **SHORT)
    assert_allclose(indicators(variant)["total_fertility"].dropna(), 1.6)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (change("immigration", -1e6), r"immigration \(ROOT\) in 2020 cannot be -99"),
        (change("total_fertility", -1, "multiply"), "cannot be multiplied by '-1'"),
        (change("total_fertility", 50), "cannot be added to total_fertility"),
        (change("fertility_window", 1, year=None), "has no path to change"),
        (change("immigration", 1, "plus"), "'plus' is not a known change"),
    ],
)
def test_a_change_that_has_no_meaning_is_refused(session, row, said):
    with pytest.raises(cohortes.InputError, match=said):
        session.project("constant", [row], **SHORT)


def test_a_constraint_equal_to_the_result_adds_nothing(session, constant):
    same = session.project("same", **SHORT)
    assert_allclose(added(same), 0, atol=1e-4)
    assert_allclose(indicators(same, "G1")[FLOWS], indicators(constant, "G1")[FLOWS], rtol=1e-7)


def test_each_age_takes_its_gap_by_its_least_certain_flow(session, constant):
    def flows(result):
        sql = f"select age, {', '.join(f'sum({x}) as {x}' for x in FLOWS)} from cells"
        sql += " where is_national and year = 2020 group by age order by age"
        return result.query_with_cells(sql).set_index("age")

    aged = session.project("aged", regional_years=1)
    gains = (flows(aged) - flows(constant)) * [1, -1, 1, -1]
    shares = gains.div(gains.sum(axis=1), axis=0)
    assert shares.loc[0, "births"] > 0.98
    assert shares.loc[5:50, ["immigration", "emigration"]].sum(axis=1).min() > 0.9
    assert shares.loc[88:95, "deaths"].min() > 0.6
    net = added(aged).loc[2020] @ pd.Series(
        {"births": 1, "deaths": -1, "immigration": 1, "emigration": -1}
    )
    gap = indicators(aged)["population"][2021] - indicators(constant)["population"][2021]
    # The rest is the deaths and departures of the extra people themselves.
    assert net == approx(gap, rel=0.02)


def test_totals_for_few_years_are_reached_smoothly(session, constant, sparse):
    free = indicators(constant)
    assert (indicators(sparse) - free)["population"][[2025, 2030]].tolist() == approx([1e4, 1.5e4])
    for result in (sparse, session.project("sparse_ages", **SHORT)):
        extra = (indicators(result) - free)["net_migration"].dropna()
        assert extra.diff().abs().max() < 0.4 * extra.max()
    assert added(sparse, "G1").add(added(sparse, "G2")).dropna().to_numpy() == approx(
        added(sparse).loc[:2024].to_numpy()
    )


def test_a_horizon_that_ends_between_two_totals_changes_nothing(session, sparse):
    shorter = indicators(session.project("sparse", years=7, regional_years=5))
    assert_allclose(shorter["population"], indicators(sparse)["population"].loc[:2027])


def test_an_adjustment_fades_after_the_last_total_and_can_spare_the_vital_rates(session, constant):
    rows = [{"parameter": "adjust_migration_only", "value": 1}]
    result = session.project("constant", rows, projection="sparse", years=22)
    by_year = added(result)
    assert_allclose(by_year[["births", "deaths"]], 0, atol=1e-6)
    net = by_year["immigration"] - by_year["emigration"]
    assert (net[[2030, 2034, 2038]] / net[2029]).tolist() == approx([0.9, 0.5, 0.1], abs=0.02)
    assert by_year.index.max() == 2038
    assert indicators(result, "01").index.max() == 2035


def test_a_stated_fertility_stands_inside_a_bare_total(session):
    level = {"parameter": "total_fertility", "year": 2020, "value": 1.5}
    result = session.project("sparse", [level])
    assert_allclose(indicators(result)["total_fertility"].dropna(), 1.5, rtol=0.01)
    assert len(result.query("from notes where note like 'what is stated of total_fertility%'"))


def test_a_regions_total_leaves_the_others_flows_alone(session, constant):
    one = session.project("one_region")
    assert (indicators(one, "01") - indicators(constant, "01"))["population"][2025] == approx(2000)
    # They make up only for the few extra people who move on within the year of their arrival.
    assert added(one, "G2").abs().sum(axis=None) < 0.01 * 2000


def test_a_cohort_can_be_held_to_nobody(session):
    result = session.project("none_oldest", **SHORT)
    oldest = "select max(population) from population_groups where age_from = 100 and year > 2020"
    assert result.query(oldest).iloc[0, 0] < 1e-6


def test_a_variant_is_not_pulled_back_and_a_child_can_drop_the_constraint(
    session, constant, sparse
):
    more = indicators(session.project("sparse", [change("immigration", 500)], **SHORT))
    assert_allclose((more - indicators(sparse))["immigration"].dropna(), 500)
    assert (more - indicators(sparse))["population"][2030] > 0.8 * 10 * 500
    free = session.project("sparse", projection="none", **SHORT)
    assert_allclose(indicators(free)["population"], indicators(constant)["population"])


def test_an_old_error_comes_in_one_year_unless_the_projection_is_rebased(session):
    warned = "from warnings where message like '%large adjustment%'"
    as_given = session.project("older")
    rebased = session.project("older", [{"parameter": "rebase_projection", "value": 1}])
    assert added(as_given).loc[2020].abs().sum() > 3500
    assert len(as_given.query(warned))
    # Each year, about a hundredth of the 4,000 would have died.
    assert added(rebased).abs().sum(axis=1).max() < 120
    assert rebased.query(warned).empty


def test_supplied_flows_are_met_together_with_the_population(session, data):
    result = session.project("whole", regional_years=3)
    found = indicators(result)
    for flow in FLOWS:
        given = read(data / f"supplied/whole/{flow}.csv")["count"]
        assert_allclose(found[flow].dropna(), given, rtol=1e-5)
    assert_allclose(found["population"][1:], read(data / "projections/whole.csv")["count"])
    assert result.query("from notes where note like '%gave way%'").empty
    factor = {"parameter": "fertility_factor", "year": 2020, "value": 1.1}
    more = indicators(session.project("whole", [factor], years=1))
    assert more["births"][2020] == approx(1.1 * found["births"][2020], rel=0.005)
    # This total is 4,000 lower in the first year. Births and deaths stay, and migration gives way.
    rival = session.project("whole", projection="older", years=1)
    assert indicators(rival)["births"][2020] == approx(found["births"][2020], rel=1e-4)
    assert len(rival.query("from notes where note like '%migration.csv cannot be met%'")) == 1


@pytest.mark.parametrize(
    ("parameter", "region", "cause"),
    [
        ("fertility_factor", "G1", "fertility"),
        ("mortality_factor", "ROOT", "mortality"),
        ("immigration_factor", "02", "external_migration"),
        ("moves_factor", "01", "internal_migration"),
    ],
)
def test_explain_finds_the_one_component_that_differs(session, constant, parameter, region, cause):
    other = session.project(
        "constant", [{"parameter": parameter, "year": 2020, "value": 1.3}], **SHORT
    )
    found, back = (
        cohortes.explain(*pair, region=region) for pair in ((constant, other), (other, constant))
    )
    gap = (indicators(other, region) - indicators(constant, region))["population"].iloc[-1]
    assert sum(found.causes.values()) == approx(gap, abs=1e-6)
    assert found.causes[cause] == approx(gap, rel=0.05)
    assert {name: -people for name, people in back.causes.items()} == approx(found.causes, abs=1e-6)


def test_growth_causes_are_the_steps_between_simpler_scenarios(session, constant):
    causes = constant.query("from growth_causes where year = 2025").set_index("region")
    natural, staying = (
        session.project(name, **SHORT | columns)
        for name, columns in (("no_migration", {}), ("constant", {"moves": "none"}))
    )
    for region in ("ROOT", "01", "G2"):
        a, b, c = (indicators(x, region)["population"] for x in (natural, staying, constant))
        found = causes.loc[region]
        # A region's rates are fitted to its nation's a little differently in each scenario.
        close = {"abs": 1e-4 if region == "ROOT" else 20}
        assert found["internal_migration"] == approx(c[2025] - b[2025], **close)
        assert found["external_migration"] == approx(b[2025] - a[2025], **close)
        assert found["momentum"] + found["fertility"] == approx(a[2025] - a[2020], **close)
    idle = natural.query(
        "select max(abs(external_migration) + abs(internal_migration)) from growth_causes"
    )
    assert idle.iloc[0, 0] < 1e-6
