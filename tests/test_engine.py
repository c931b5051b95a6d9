"""The engine against independent implementations."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cohortes.demography.cube import nation
from cohortes.demography.destinations import Destinations
from cohortes.demography.step import Rates, advance, reconcile

AGES = np.arange(101)


def random_case(seed, regions=5, origins=2):
    """Every sex, origin and age has its own destinations."""
    random = np.random.default_rng(seed)
    shape = (regions, 2, origins, 101)
    shares = random.random((2 * origins * 101, regions, regions)) * (1 - np.eye(regions))
    shares /= np.maximum(shares.sum(axis=2, keepdims=True), 1e-12)
    rates = Rates(
        fertility=random.uniform(0, 0.1, (regions, 1, origins, 101)) * ((AGES > 14) & (AGES < 50)),
        mortality=random.uniform(0, 0.5, shape),
        immigration=random.uniform(0, 50, shape),
        emigration=random.uniform(0, 0.2, shape),
        moves=random.uniform(0, 0.6, shape) * (regions > 1),
        naturalisation=np.zeros(shape),
        deaths_after_birthday=np.full(shape, 0.5),
        boys_share=0.515,
        destinations=Destinations.of_matrices(shares, np.arange(len(shares)).reshape(shape[1:])),
    )
    return random.uniform(0, 1000, shape), rates


def solved_densely(population, rates):
    """P' = P + immigrants + G·(P + P')/2 as one linear system for each cohort."""
    end = np.zeros_like(population)
    identity = np.eye(len(population))

    def solve(cell, start):
        leaving = rates.moves[:, *cell]
        shares = rates.destinations.matrices[rates.destinations.class_of_cell[cell]]
        exits = rates.mortality[:, *cell] + rates.emigration[:, *cell] + leaving
        half = (shares.T * leaving - np.diag(exits)) / 2
        known = (identity + half) @ start + rates.immigration[:, *cell]
        end[:, *cell] = np.linalg.solve(identity - half, known)

    for sex, origin in np.ndindex(2, 2):
        for age in range(1, 100):
            solve((sex, origin, age), population[:, sex, origin, age - 1])
        solve((sex, origin, 100), population[:, sex, origin, 99:].sum(axis=-1))
    # Each cohort of mothers takes the mean rate of the two ages that it passes through.
    births = sum(
        (population[:, 0, :, age] + end[:, 0, :, age + 1])
        * (rates.fertility[:, 0, :, age] + rates.fertility[:, 0, :, age + 1])
        / 4
        for age in range(13, 51)
    ).sum(axis=1)
    for sex, share in enumerate([1 - rates.boys_share, rates.boys_share]):
        solve((sex, 0, 0), share * births)
        solve((sex, 1, 0), 0 * births)
    return end


@pytest.mark.parametrize("seed", range(3))
def test_a_year_equals_the_dense_solution(seed):
    population, rates = random_case(seed)
    expected = solved_densely(population, rates)
    assert_allclose(advance(population, rates).population_end, expected, rtol=1e-9)


def test_a_closed_population_follows_its_leslie_matrix():
    population, rates = random_case(7, regions=1, origins=1)
    nothing = np.zeros_like(population)
    rates = replace(rates, mortality=rates.mortality / 10, immigration=nothing, emigration=nothing)
    death, fertility = rates.mortality[0, 0, 0], rates.fertility[0, 0, 0]
    survival = (1 - death / 2) / (1 + death / 2)
    leslie = np.diag(survival[1:], -1)
    leslie[100, 100] = survival[100]
    children = (fertility[:-1] + fertility[1:]) / 2 * (1 + survival[1:]) / 2
    leslie[0, :-1] = survival[0] * (1 - rates.boys_share) * children
    expected = np.linalg.matrix_power(leslie, 50) @ population[0, 0, 0]
    for _ in range(50):
        population = advance(population, rates).population_end
    assert_allclose(population[0, 0, 0], expected, rtol=1e-9)


@pytest.mark.parametrize("each", [0.45, 0.9, 30])
def test_exit_rates_that_add_to_more_than_one_leave_no_negative(each):
    population, rates = random_case(1)
    high = np.full_like(population, each)
    year = advance(population, replace(rates, mortality=high, emigration=high, moves=high))
    assert year.population_end.min() >= 0
    assert_allclose(year.unexplained, 0, atol=1e-8)


def test_a_region_that_nobody_leaves_still_receives():
    population, rates = random_case(2)
    rates.moves[0] = rates.destinations.shares[rates.destinations.links.source == 0] = 0
    year = advance(population, rates)
    assert year.by_cohort["moves_out"][0].sum() == 0
    assert year.by_cohort["moves_in"][0].sum() > 0
    assert_allclose(year.population_end, solved_densely(population, rates), rtol=1e-9)


def test_common_factors_make_the_regions_add_up_and_keep_their_standing():
    population, rates = random_case(3)
    national = advance(nation(population), random_case(4, regions=1)[1])
    corrected, _ = reconcile(
        population, replace(rates, mortality=rates.mortality / 4 + 0.2), national
    )
    assert_allclose(nation(advance(population, corrected).population_end), national.population_end)
    factors = corrected.mortality / (rates.mortality / 4 + 0.2)
    assert_allclose(factors, np.broadcast_to(factors[0], factors.shape))


def test_naturalisation_moves_foreigners_to_natives_and_newborns_may_be_foreign():
    population, rates = random_case(5, regions=1)
    nothing = np.zeros_like(population)
    rate = nothing + np.array([[0], [0.5]])
    rates = replace(rates, mortality=nothing, immigration=nothing, emigration=nothing)
    year = advance(population, replace(rates, naturalisation=rate, foreign_newborn_share=0.8))
    natives, foreigners = population[0, 0, :, 30]
    # (1 − 0.25)/(1 + 0.25) of them stay foreign.
    assert_allclose(
        year.population_end[0, 0, :, 31], [natives + 0.4 * foreigners, 0.6 * foreigners]
    )
    assert_allclose(
        year.by_cohort["births"][:, :, 1].sum(), 0.8 * year.at_age["births"][:, :, 1].sum()
    )
