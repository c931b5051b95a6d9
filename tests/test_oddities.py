"""Students, mergers, censuses and offices' habits, in the accounts alone."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import output_of
from towns import ALIVE, YEARS, Accounts, saved, stationary, with_students, yearly

from cohortes.cli import main
from cohortes.diagnostics.faults import InputError
from cohortes.diagnostics.notes import Notes
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.python_models.accounts import planned_years

TWO = {"A": 400, "B": 100}
MERGED = {"A": lambda year: 400 + 100 * (year >= 2018), "B": lambda year: 100 * (year < 2018)}


def scaled(tables, factor):
    rows = tables["population"]
    return tables | {"population": rows.assign(count=rows["count"] * factor(rows))}


def test_students_arrive_and_leave_at_their_own_ages(tmp_path):
    net = Accounts(tmp_path, with_students(stationary(TWO), "B", 1000)).net(2019)[1]
    assert net[[19, 23]] == approx([1000, -1000], rel=0.01)
    assert np.abs(np.delete(net, [19, 23])).max() < 5


def test_students_survive_a_census_in_the_first_year(tmp_path):
    files = {"breaks.csv": "year,table\n2015,population"}
    net = Accounts(tmp_path, with_students(stationary(TWO), "B", 1000), files).net(2014)[1]
    assert net[[19, 23]] == approx([1000, -1000], rel=0.01)


@pytest.mark.parametrize("changes", ["", "2018,B,A"])
def test_a_merger_is_not_migration_and_the_absorbed_town_stays_empty(tmp_path, changes):
    files = {"region_changes.csv": f"year,from_region,to_region\n{changes}"} if changes else {}
    accounts = Accounts(tmp_path, stationary(MERGED), files)
    assert accounts.net(2017).sum(axis=1) == approx([0, 0], abs=5)
    assert accounts.flow("immigration", 2019)[1].sum() == approx(0, abs=1e-3)
    assert accounts.doubts == (set() if changes else {("ceases", "B", 2018)})


def test_a_transfer_is_found_by_its_matching_gain_and_loss(tmp_path):
    births = {"A": lambda y: 400 + 20 * (y >= 2017), "B": lambda y: 300 - 20 * (y >= 2017), "C": 90}
    accounts = Accounts(tmp_path, stationary(births))
    assert [(kind, year) for kind, _, year in accounts.doubts] == [("transfer", 2017)]
    assert accounts.net(2016).sum(axis=1) == approx([0, 0, 0], abs=5)


def test_a_census_is_a_step_unless_the_flows_record_the_people(tmp_path):
    tables = stationary({"A": lambda year: 400 * (1.05 if year >= 2018 else 1)})
    flows = {"immigration": yearly({"A": 200}), "emigration": yearly({"A": 200})}
    revised = Accounts(tmp_path / "census", tables | flows)
    assert revised.years[2017].step.sum() == approx(20 * ALIVE.sum(), rel=0.01)
    assert ("all 2018", "N", 2018) in revised.doubts
    flows["immigration"].loc[3, "count"] += round(20 * ALIVE.sum())
    wave = Accounts(tmp_path / "wave", tables | flows)
    assert (wave.years[2017].step.sum(), wave.doubts) == (0, set())


@pytest.mark.parametrize(("sign", "is_break"), [(1, False), (-1, True)])
def test_a_swing_that_all_regions_share_in_the_last_year_is_migration(tmp_path, sign, is_break):
    tables = scaled(
        stationary(dict.fromkeys("ABCDEF", 4000)),
        lambda rows: 1 + 0.005 * (rows["year"] == 2020) * np.where(rows["region"] < "D", sign, 1),
    )
    accounts = Accounts(tmp_path, tables)
    assert (("all 2020", "N", 2020) in accounts.doubts) == is_break
    assert accounts.net(2019)[5].sum() == approx(20 * ALIVE.sum() * (not is_break), abs=20)


def test_a_village_has_no_flow_out_of_proportion_and_none_is_driven_to_nothing(tmp_path):
    growing = scaled(stationary({"A": 4000, "B": 0.1}), lambda rows: 1.004 ** (rows["year"] - 2014))
    totals = {name: yearly({"N": 2000}) for name in ("immigration", "emigration")}
    accounts = Accounts(tmp_path, growing | totals)
    rates = accounts.flow("emigration", 2019).sum(axis=1) / (np.array([4000, 0.1]) * ALIVE.sum())
    assert 0.1 < rates[1] / rates[0] < 10


def test_net_migration_is_met_even_at_an_age_with_nobody(tmp_path):
    balance = pd.DataFrame({"year": 2019, "region": ["A", "B"], "age": [30, 100], "count": [-7, 3]})
    ledger = Accounts(tmp_path, stationary(TWO) | {"net_migration": balance}).years[2019].ledger
    net = (ledger.at_age["immigration"] - ledger.at_age["emigration"]).sum(axis=(1, 2))
    assert [net[0, 30], net[1, 100], net[0, 31]] == approx([-7, 3, 0], abs=1e-4)


def test_births_in_age_groups_give_rates_with_one_peak(tmp_path):
    groups = {15: 20, 20: 110, 25: 140, 30: 90, 35: 35, 40: 5}
    rows = [(y, "A", age, age + 4, n) for y in YEARS[:-1] for age, n in groups.items()]
    births = pd.DataFrame(rows, columns=["year", "region", "age_from", "age_to", "count"])
    ledger = Accounts(tmp_path, stationary({"A": 400}) | {"births": births}).years[2019].ledger
    rises = np.diff(ledger.at_age["births"].sum(axis=(0, 1, 2))[15:45]) > 0
    assert np.count_nonzero(np.diff(rises)) == 1


def test_every_departure_is_met_where_arrivals_are_sparse_weights(tmp_path):
    keys = {"year": 2019, "age": [20, 21, 60]}
    tables = stationary(TWO | {"C": 50}) | {
        "moves/out": pd.DataFrame(keys | {"from_region": ["A", "B", "C"], "count": [9, 4, 2]}),
        "moves/in": pd.DataFrame(keys | {"to_region": ["A", "A", "C"], "weight": 1}),
    }
    leaving = Accounts(tmp_path, tables).years[2019].ledger.at_age["moves_out"].sum(axis=(1, 2))
    assert leaving[[0, 1, 2], [20, 21, 60]] == approx([9, 4, 2])


def test_a_provisional_total_takes_its_ages_from_the_year_before(tmp_path):
    tables = with_students(stationary(TWO), "B", 1000)
    rows = tables["population"]
    total = rows.query("year == 2020")["count"].sum()
    provisional = {"population/provisional.csv": f"year,count\n2020,{total:.4f}"}
    folder = saved(tmp_path, tables | {"population": rows.query("year < 2020")}, provisional)
    (folder / "population.csv").rename(folder / "population/ages.csv")
    *_, base = planned_years(make_plan(read_dataset(folder), Options()), notes := Notes())
    assert base.year == 2020
    assert base.stock[1].sum(axis=(0, 1))[[19, 23]] == approx([1100, 100], rel=0.05)
    assert any("carried on" in note for note in notes.table()["note"].to_pylist())


def test_a_region_that_a_table_does_not_name_is_noted(tmp_path):
    accounts = Accounts(tmp_path, stationary(TWO) | {"births": yearly({"A": 400})})
    assert "no count names B" in accounts.notes


@pytest.mark.parametrize(
    ("tables", "files", "words"),
    [
        (scaled(stationary(TWO), lambda _: 1e-3), {}, "thousands"),
        (stationary(TWO) | {"immigration": yearly({"A": 5, "B": -2})}, {}, "net_migration"),
        (stationary(TWO), {"emigration.csv": "year,count\n2018/19,5"}, "reference_date"),
        (stationary(TWO), {"emigration.csv": "year,count\n2018,2.150\n2019,1.240"}, "thousand"),
        (
            stationary(TWO)
            | {n: yearly({"N": 90}) for n in ("immigration", "emigration", "net_migration")},
            {},
            "net_migration.*contradicts.*migration",
        ),
    ],
)
def test_what_cannot_be_is_refused_with_its_cause(tmp_path, tables, files, words):
    with pytest.raises(InputError, match=words):
        Accounts(tmp_path, tables, files)


def test_years_that_span_two_are_read_under_a_reference_date(tmp_path):
    files = {
        "dataset.yml": "name: towns\nreference_date: 07-01",
        "emigration.csv": "year,count\n2019/20,5",
    }
    assert Accounts(tmp_path, stationary(TWO), files).flow("emigration", 2019).sum() == approx(5)


def test_a_village_with_no_births_is_no_warning_and_a_town_is(tmp_path):
    tables = stationary({"A": 4000, "B": 0.5, "C": 300})
    doubts = Accounts(tmp_path, tables | {"births": yearly({"A": 4000, "B": 0, "C": 0})}).doubts
    assert {region for kind, region, _ in doubts if kind == "low"} == {"C"}


def test_strict_makes_a_warning_of_check_a_fault(tmp_path, capsys):
    folder = saved(tmp_path, stationary(MERGED))
    assert "falls to zero" in output_of("check", folder)
    assert main(["check", str(folder), "--strict"]) == 2
    assert "falls to zero" in capsys.readouterr().err


def test_departures_with_no_origin_are_split_as_the_stocks_imply(tmp_path):
    """A tenth of the people are foreigners. As many of them leave as arrive, and no native does."""
    tables = stationary({"A": 4000})
    people = tables["population"]
    tables["population"] = pd.concat(
        people.assign(origin=origin, count=people["count"] * share)
        for origin, share in (("native", 0.9), ("foreign", 0.1))
    )
    tables["immigration"] = yearly({"A": 5400}).assign(origin="foreign")
    tables["emigration"] = yearly({"A": 5000})
    files = {"dataset.yml": "name: towns\norigin: birthplace"}
    by_origin = Accounts(tmp_path, tables, files).years[2019].ledger.by_cohort["emigration"]
    assert by_origin[:, :, 1].sum() > 4400
