"""Simulated paths, on worlds whose process is known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from cohortes.demography.destinations import Destinations
from cohortes.demography.simulation import CentralYear, simulate
from cohortes.demography.step import Rates, advance
from cohortes.demography.uncertainty import KINDS, Process, fit

SHAPE = (2, 2, 1, 101)
# Two places, which are regions 1 and 2 under the root, 0.
LINEAGES = np.array([[1, 0], [2, 0]])


def central_years(people, regional=4, national=0, fertility=0.0, mortality=0.0, moves=0.0):
    """A thousandth of each cohort leaves in a year, and as many arrive."""
    stock = np.zeros(SHAPE)
    stock[..., 20:60] = people / 80
    rates = Rates(
        fertility=np.full((2, 1, 1, 101), fertility),
        mortality=np.full(SHAPE, mortality),
        immigration=np.zeros(SHAPE),
        emigration=np.full(SHAPE, 0.001),
        moves=np.full(SHAPE, moves),
        naturalisation=np.zeros(SHAPE),
        deaths_after_birthday=np.full(SHAPE, 0.5),
        boys_share=0.51,
        destinations=Destinations.of_matrices(1 - np.eye(2)[None], np.zeros(SHAPE[1:], int)),
    )
    years = []
    for index in range(regional + national):
        year = advance(stock, replace(rates, immigration=np.roll(stock, 1, axis=-1) / 1000))
        stock, lineages = year.population_end, LINEAGES
        if index >= regional:
            year, lineages = year.national(), np.array([[0]])
        years.append(CentralYear(year, np.full_like(year.population, 0.4), lineages))
    return years


def processes(**spreads):
    """Independent yearly errors with these spreads for the three regions, known exactly."""
    nothing = np.zeros(3)
    return {
        name: Process(nothing, np.array(spreads.get(name, nothing)), nothing, 0, 1e12)
        for name in KINDS
    }


def totals(outcomes):
    return outcomes[-1].population.sum(axis=(2, 3))


def test_paths_without_errors_follow_the_projection():
    *years, after = central_years(1e16, national=4, fertility=0.02, mortality=0.01, moves=0.03)
    outcomes = simulate(years, processes(), paths=2, seed=1)
    assert totals(outcomes) == approx(after.population.sum(), rel=1e-4)
    assert outcomes[-1].households == approx(0.4 * totals(outcomes))


@pytest.mark.parametrize(("spreads", "correlation"), [([0.01, 0, 0], 1), ([0, 0.01, 0.01], 0)])
def test_four_years_of_errors_add_up_as_a_normal_sum_does(spreads, correlation):
    people = totals(simulate(central_years(1e12), processes(migration=spreads), 2000, 1)) / 1e12
    assert np.corrcoef(people.T)[0, 1] == approx(correlation, abs=0.08)
    of_mean = 0.01 * np.sqrt(4 * (1 + correlation) / 2)
    assert np.quantile(people.mean(axis=1), 0.9) - 1 == approx(norm.ppf(0.9) * of_mean, rel=0.08)


def test_a_small_place_varies_by_chance_as_a_poisson_count_does():
    people = totals(simulate(central_years(10_000), processes(), 2000, 1))
    # 10 arrivals and 10 departures a year, for four years.
    assert people.std(axis=0) == approx(np.sqrt(80), rel=0.08)


def test_the_seed_decides_the_paths_and_the_batch_does_not():
    years = central_years(1e4, national=2, fertility=0.02, mortality=0.01, moves=0.03)
    errors = processes(**dict.fromkeys(KINDS, (0.01, 0.01, 0.01)))
    whole = simulate(years, errors, 10, seed=1)
    for batch, threads in ((1, 1), (3, 2)):
        np.testing.assert_equal(simulate(years, errors, 10, 1, batch, threads), whole)
    np.testing.assert_equal(simulate(years[:3], errors, 10, seed=1), whole[:3])
    assert not np.allclose(totals(simulate(years, errors, 10, seed=2)), totals(whole))


@pytest.mark.parametrize(("persistence", "spread"), [(0.75, 0.002), (0.5, 0.008)])
def test_intervals_from_a_history_cover_the_future_of_its_process(persistence, spread):
    """Net migration of 30 years is fitted, and the sum of the next five is to be covered."""
    random, inside = np.random.default_rng(5), []
    for _ in range(400):
        series = np.zeros(55)
        for year in range(1, 55):
            series[year] = persistence * series[year - 1] + random.normal(0, spread)
        past, future = series[20:50], series[50:]
        process = fit(KINDS["migration"], past[:, None], np.zeros((30, 1)), np.array([0]))
        errors = process.errors(random.normal(size=(400, 5, 1)), random.normal(size=(400, 1)))
        forecast = past.mean() + (past[-1] - past.mean()) * persistence ** np.arange(1, 6)
        limits = np.quantile(np.abs(errors.sum(axis=1)), [0.8, 0.95])
        inside.append(abs((future - forecast).sum()) <= limits)
    assert np.mean(inside, axis=0)[0] == approx(0.8, abs=0.07)
    assert np.mean(inside, axis=0)[1] == approx(0.95, abs=0.05)


def test_a_parents_interval_is_narrower_than_its_regions_added_up(what_ifs):
    widths = what_ifs.frame("""
        select level, sum(p90 - p10) as width from population_intervals join regions using (region)
        where scenario = 'trend' and year = 2030 and sex = 'all' and age_group = 'all'
        group by level order by level
    """)["width"]
    assert 0 < widths[0] < 0.98 * widths[2]


@pytest.mark.parametrize(
    ("intervals", "table", "column"),
    [
        (
            "population_intervals where sex = 'all' and age_group = 'all'",
            "indicators",
            "population",
        ),
        ("life_expectancy_intervals where sex = 'male'", "indicators", "life_expectancy_male"),
        ("household_intervals", "housing_demand", "households"),
    ],
)
def test_intervals_lie_around_the_scenarios_own_path(what_ifs, intervals, table, column):
    rows = what_ifs.frame(f"""
        select scenario, p10, p50, p90, {column} as central
        from (from {intervals}) join {table} using (scenario, region, year) where year > 2020
    """)
    assert set(rows["scenario"]) == {"trend", "uncertain"}
    assert ((rows["p10"] < rows["central"]) & (rows["central"] < rows["p90"])).all()
    assert ((rows["p50"] - rows["central"]).abs() < 0.15 * (rows["p90"] - rows["p10"])).all()
