"""People age: a stock keeps its cohorts, whatever lends it its ages."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import in_five_year_groups, real_data, summed
from towns import AGES, ALIVE, YEARS, Accounts, by_age, stationary, with_students, yearly

from cohortes.diagnostics.notes import Notes
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.python_models.accounts import planned_years

BIRTHS = {"A": 4000, "B": 1000}


def boom(region, year):
    """By age. Nobody migrates, and B's cohort that is 40 in 2014 is half as large again."""
    return BIRTHS[region] * ALIVE * (1 + 0.5 * (region == "B") * (year - 1974 == AGES))


def true_stocks(years):
    rows = pd.concat(
        by_age(region, year, boom(region, year)) for region in BIRTHS for year in years
    )
    return rows.rename(columns={"age": "age_from"}).assign(age_to=lambda x: x["age_from"])


def totals(years):
    return summed(true_stocks(years), ["age_from", "age_to", "sex"])


def as_weights(rows):
    return rows.rename(columns={"count": "weight"})


def broad(years):
    rows = true_stocks(years)
    group = np.digitize(rows["age_from"], [15, 65])
    ages = {"age_from": np.array([0, 15, 65])[group], "age_to": np.array([14, 64, 100])[group]}
    return summed(rows.assign(**ages), ["sex"])


def accounts_of(folder, stocks, tables=None):
    events = {name: rows for name, rows in stationary(BIRTHS).items() if name != "population"}
    files = {f"population/{name}": rows for name, rows in stocks.items()}
    return Accounts(folder, events | files | (tables or {}))


def ages_of_b(accounts, year):
    return accounts.years[year].stock[1].sum(axis=(0, 1))


LOANS = {
    "earlier weights": {"totals": totals(YEARS), "shape": as_weights(true_stocks([2014]))},
    "later weights": {"totals": totals(YEARS), "shape": as_weights(true_stocks([2020]))},
    "weights before any count": {
        "totals": totals(YEARS),
        "shape": as_weights(true_stocks([2011])),
    },
    "weights under broad ages": {"broad": broad(YEARS), "shape": as_weights(true_stocks([2015]))},
    "single ages, and then groups in the same file": {
        "all": pd.concat([true_stocks([2014]), in_five_year_groups(true_stocks(YEARS[1:]))])
    },
    "totals between single ages and groups": {
        "census": true_stocks([2014]),
        "groups": in_five_year_groups(true_stocks([2020])),
        "totals": totals(YEARS[1:-1]),
    },
}


@pytest.mark.parametrize("stocks", LOANS.values(), ids=LOANS)
def test_a_peak_moves_up_one_age_a_year(tmp_path, stocks):
    accounts = accounts_of(tmp_path, stocks)
    for year in YEARS:
        assert ages_of_b(accounts, year)[30:60] == approx(boom("B", year)[30:60], rel=0.04)
    assert not accounts.doubts


def test_a_generation_ages_within_groups_that_are_counted_every_year(tmp_path):
    """B's five cohorts aged 40 to 44 in 2014 are twice as large. In 2016 they lie in two groups."""
    rows = true_stocks(YEARS).query("region == 'A'")
    is_large = (rows["year"] - rows["age_from"]).between(1970, 1974)
    rows = pd.concat([rows, rows.assign(region="B", count=rows["count"] / 4 * (1 + is_large))])
    ages = ages_of_b(accounts_of(tmp_path, {"groups": in_five_year_groups(rows)}), 2016)
    relative = ages / (1000 * ALIVE)
    assert relative[42:47].mean() > 1.7
    assert relative[[40, 48, 49]].mean() < 1.2


def test_students_keep_their_ages_after_the_last_weights(tmp_path):
    people = with_students(stationary(BIRTHS), "B", 1000)["population"]
    stocks = {"totals": summed(people, ["age"]), "shape": as_weights(people.query("year < 2018"))}
    ages = ages_of_b(accounts_of(tmp_path, stocks), 2020)
    assert ages[[19, 22, 23, 25]] == approx([2000, 2000, 1000, 1000], rel=0.05)


def test_foreigners_age_when_their_shape_is_lent(tmp_path):
    """A third of those aged 30 to 34 in 2014 are foreigners, and nobody else is."""
    census = in_five_year_groups(true_stocks([2014]))
    share = (census["age_from"] == 30) / 3
    shape = pd.concat(
        as_weights(census.assign(origin=origin, count=census["count"] * part))
        for origin, part in (("native", 1 - share), ("foreign", share))
    )
    stock = accounts_of(tmp_path, {"ages": true_stocks(YEARS), "shape": shape}).years[2019].stock
    foreigners = stock[:, :, 1].sum(axis=(0, 1))
    assert foreigners[35:40].sum() == approx(5000 * ALIVE[35:40].sum() / 3, rel=0.01)
    assert foreigners[30:35].sum() < 5


def test_a_national_split_by_origin_leaves_the_regions_their_ages(tmp_path):
    """The register calls half of A's children foreigners, and the count only a tenth of all."""
    people = true_stocks(YEARS)
    is_child = people["age_from"] < 15

    def split(share):
        parts = (("native", 1 - share), ("foreign", share))
        return pd.concat(people.assign(origin=x, count=people["count"] * part) for x, part in parts)

    stocks = {
        "totals": totals(YEARS),
        "nation": summed(split(0.1), ["region"]),
        "shape": as_weights(split(np.where(is_child & (people["region"] == "A"), 0.5, 0.1))),
    }
    assert ages_of_b(accounts_of(tmp_path, stocks), 2020) == approx(boom("B", 2020), rel=0.005)


def test_ages_that_stand_still_are_a_warning(tmp_path):
    stuck = pd.concat(true_stocks([2014]).assign(year=year) for year in YEARS)
    doubts = accounts_of(tmp_path, {"ages": stuck}).doubts
    assert doubts == {("cohorts", "B", year) for year in YEARS[:-1]}


def censuses(share_left):
    """Of 2014 and 2020. By the second, A has lost people at every age."""
    rows = stationary(BIRTHS, [2014, 2020])["population"]
    is_reduced = (rows["year"] == 2020) & (rows["region"] == "A")
    return {"censuses": rows.assign(count=rows["count"] * np.where(is_reduced, share_left, 1))}


def people_of_a(accounts):
    return [accounts.years[year].stock[0].sum() / (4000 * ALIVE.sum()) for year in YEARS]


def test_stocks_between_censuses_follow_a_counted_exodus(tmp_path):
    balance = yearly({"A": 0.0, "B": 0.0})
    balance.loc[(balance["year"] == 2017) & (balance["region"] == "A"), "count"] = (
        -400 * ALIVE.sum()
    )
    accounts = accounts_of(tmp_path, censuses(0.9), {"net_migration": balance})
    assert people_of_a(accounts) == approx([1, 1, 1, 1, 0.9, 0.9, 0.9], abs=1e-4)
    assert not accounts.doubts


def test_the_error_of_closure_is_shared_evenly(tmp_path):
    accounts = accounts_of(tmp_path, censuses(0.94))
    assert people_of_a(accounts) == approx([1, 0.99, 0.98, 0.97, 0.96, 0.95, 0.94], abs=1e-4)


def test_years_without_counted_migration_take_the_error_of_closure(tmp_path):
    balance = yearly({"A": 0, "B": 0}).query("year < 2018")
    accounts = accounts_of(tmp_path, censuses(0.94), {"net_migration": balance})
    assert people_of_a(accounts) == approx([1, 1, 1, 1, 1, 0.97, 0.94], abs=1e-4)


def test_a_year_of_few_births_shows_in_the_stocks_between_censuses(tmp_path):
    """A has half its births in 2016. The second census has that cohort, then aged 3."""
    rows, births = censuses(1)["censuses"], yearly(BIRTHS)
    rows.loc[rows.eval("year == 2020 and region == 'A' and age == 3"), "count"] /= 2
    births.loc[births.eval("year == 2016 and region == 'A'"), "count"] = 2000
    rows = in_five_year_groups(rows.rename(columns={"age": "age_from"}).assign(age_to=0), 100)
    accounts = accounts_of(tmp_path, {"censuses": rows}, {"births": births})
    infants = [accounts.years[year].stock[0, ..., 0].sum() for year in (2016, 2017)]
    assert infants[1] < 0.7 * infants[0]


def test_ukraine_between_its_five_yearly_counts():
    """The United Nations give 37,732,836 in 2023."""
    plan = make_plan(read_dataset(real_data("../cases/laws/five-yearly-stocks")), Options())
    notes = Notes()
    stocks = {each.year: each.stock.sum() for each in planned_years(plan, notes)}
    assert stocks[2023] == approx(37_732_836, rel=0.005)
    assert not [doubt for doubt in notes.doubts if doubt.topic == "break"]


@pytest.mark.study
def test_spains_old_cohorts_do_not_grow_after_the_register_ends():
    plan = make_plan(read_dataset(real_data("spain-2025")), Options())
    years = {each.year: each for each in planned_years(plan, Notes()) if each.year >= 2021}
    stocks = np.array([each.stock.sum(axis=(1, 2)) for each in years.values()])
    start, end = stocks[:-1, :, 70:85], stocks[1:, :, 71:86]
    assert ((start > 1000) & (end > 1.02 * start)).sum() <= 15
    old = [years[year].ledger.at_age["immigration"][..., 80:85].sum() for year in (2022, 2023)]
    assert old[1] == approx(old[0], rel=0.5)
