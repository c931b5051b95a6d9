"""The iterative fits, against independent libraries and known laws."""

import numpy as np
import pystmomo
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from pytest import approx

from cohortes.demography import heligman_pollard, lee_carter
from cohortes.demography.cochrane_orcutt import cochrane_orcutt
from cohortes.demography.life_table import death_rates, life_expectancy
from cohortes.demography.moves_regression import project_index
from cohortes.inputs.seed_files import read_reference_seeds

STANDARDS = read_reference_seeds().standards


def falling_mortality(people):
    random = np.random.default_rng(3)
    pace = np.linspace(0.04, 0.01, 101)
    rates = STANDARDS.death_rates[1] * np.exp(-np.outer(np.arange(16), pace))
    exposure = np.broadcast_to(people * STANDARDS.survivors[1], rates.shape)
    return random.poisson(rates * exposure).astype(float), exposure


def test_lee_carter_agrees_with_pystmomo():
    deaths, exposure = falling_mortality(300_000)
    theirs = pystmomo.lc().fit(
        deaths.T, exposure.T, np.arange(101), np.arange(16), wxt=np.ones((101, 16)), tol=1e-12
    )
    ours = lee_carter.fit(deaths, exposure)
    assert_allclose(ours.rates, theirs.fitted_rates.T, rtol=1e-6)
    assert (ours.beta.sum(), ours.kappa.sum()) == approx((1, 0), abs=1e-9)


@pytest.mark.parametrize("from_observed", [False, True])
def test_lee_carter_carries_on_from_its_jump_off(from_observed):
    exposure = np.full((6, 101), 1e9)
    rates = STANDARDS.death_rates[0] * 0.98 ** np.arange(6)[:, None]
    rates[-1, 80] *= 1.05
    start = rates[-1] if from_observed else lee_carter.fit(rates * exposure, exposure).rates[-1]
    first, second = lee_carter.forecast(rates * exposure, exposure, 2, from_observed).rates
    assert_allclose(first**2 / second, start, rtol=1e-6)
    assert second[40] / first[40] == approx(0.98, abs=1e-3)


def test_lee_carter_survives_a_population_with_mostly_zero_deaths():
    rates = lee_carter.forecast(*falling_mortality(100), years=50, from_observed=True).rates
    assert np.isfinite(rates).all()
    assert 75 < life_expectancy(rates[0]) < 92


def test_cochrane_orcutt_agrees_with_statsmodels():
    random = np.random.default_rng(5)
    regressors = sm.add_constant(random.normal(size=(40, 2)))
    errors = np.convolve(random.normal(size=40), 0.6 ** np.arange(40))[:40]
    values = regressors @ [1, 2, -1] + errors
    ours = cochrane_orcutt(values, regressors)
    # At its fixed point, GLSAR gives these coefficients, and their errors give back this rho.
    theirs = sm.GLSAR(values, regressors, rho=np.array([ours.autocorrelation])).fit()
    left = values - regressors @ theirs.params
    assert_allclose(ours.coefficients, theirs.params, rtol=1e-8)
    assert ours.autocorrelation == approx(sm.OLS(left[1:], left[:-1]).fit().params[0])
    assert ours.adjusted_r_squared == approx(theirs.rsquared_adj)


def test_the_index_of_moves_follows_a_known_equation():
    arrivals = np.random.default_rng(1).uniform(500, 1500, 17)
    index = [1.0]
    for year in range(1, 17):
        index.append(0.3 + 0.5 * index[-1] + 2e-4 * arrivals[year])
    path, fit, is_held = project_index(np.array(index[:12]), arrivals, True, False)
    assert_allclose(path, index[12:], rtol=1e-8)
    assert (fit.adjusted_r_squared, len(fit.coefficients), is_held) == (approx(1), 3, False)


@pytest.mark.parametrize("observed", [np.array([1.0, 2, 3]), 1.3 ** np.arange(12)])
def test_a_short_or_explosive_index_is_held(observed):
    arrivals = np.random.default_rng(1).uniform(500, 1500, len(observed) + 2)
    path, _, is_held = project_index(observed, arrivals, True, True)
    assert (list(path), is_held) == (approx([observed[-3:].mean()] * 2), True)


def known_probabilities(ages):
    childhood = 0.0003 ** ((ages + 0.05) ** 0.1)
    hump = 0.0002 * np.exp(-9 * np.log(np.maximum(ages, 1e-9) / 21) ** 2)
    midlife = 0.0006 * np.exp(-20 * np.log(np.maximum(ages, 1e-9) / 52) ** 2)
    odds = 2e-5 * 1.05 ** (ages**1.17)
    return childhood + hump + midlife + odds / (1 + odds)


def test_heligman_pollard_recovers_a_known_law_every_time():
    observed = known_probabilities(np.arange(101.0))
    law, _ = heligman_pollard.fit(observed, has_midlife_hump=True)
    assert [law[name] for name in ("A", "D", "F", "D'", "F'", "k")] == approx(
        [0.0003, 0.0002, 21, 0.0006, 52, 1.17], rel=1e-3
    )
    assert (law, True) == heligman_pollard.fit(observed, has_midlife_hump=True)


def test_the_final_table_makes_its_cuts_meets_its_target_and_keeps_above_the_limit():
    law, _ = heligman_pollard.fit(known_probabilities(np.arange(101.0)), has_midlife_hump=True)
    floor = np.where(np.arange(101) == 70, 0.02, 0)
    final = heligman_pollard.table_for_target(law, {"A": 0.6}, 88.7, floor)
    assert life_expectancy(death_rates(final)) == approx(88.7)
    assert final[0] == approx(0.00012 ** (0.05**0.1), rel=0.02)
    assert final[70] == 0.02
