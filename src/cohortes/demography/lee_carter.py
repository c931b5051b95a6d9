"""Lee and Carter's model (1992), fitted by Poisson likelihood (Brouhns and others, 2002)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cohortes.demography.cube import Floats, ratio

_MAX_SWEEPS = 2000
FEWEST_YEARS = 5
# An age with a handful of deaths can show any trend. These limit a rate's yearly change.
_STEEPEST_FALL, _STEEPEST_RISE = -0.1, 0.02


@dataclass(frozen=True)
class LeeCarter:
    """ln m(year, age) = alpha + beta × kappa, where beta sums to 1 and kappa to 0."""

    alpha: Floats
    beta: Floats
    kappa: Floats
    has_converged: bool = True

    @property
    def rates(self) -> Floats:
        return np.exp(self.alpha + np.outer(self.kappa, self.beta))


class Forecast(NamedTuple):
    """Future death rates, and whether the fit behind them converged."""

    rates: Floats
    has_converged: bool


def fit(deaths: Floats, exposure: Floats) -> LeeCarter:
    """Fit by Newton steps on each parameter in turn. The arrays are by year and age."""
    deaths = np.where(exposure > 0, np.maximum(deaths, 1e-6), 0)
    alpha = np.log(ratio(deaths.sum(axis=0), exposure.sum(axis=0), 1e-9))
    beta = np.full(deaths.shape[1], 1 / deaths.shape[1])
    kappa = np.zeros(len(deaths))

    def expected_deaths() -> Floats:
        return exposure * LeeCarter(alpha, beta, kappa).rates

    has_converged = True
    for _ in range(_MAX_SWEEPS if len(deaths) >= FEWEST_YEARS else 0):
        before = fitted = expected_deaths()
        kappa = kappa + _limit_step(ratio((deaths - fitted) @ beta, fitted @ beta**2), beta)
        fitted = expected_deaths()
        beta = beta + _limit_step(ratio(kappa @ (deaths - fitted), kappa**2 @ fitted), kappa)
        alpha = alpha + np.log(ratio(deaths.sum(axis=0), expected_deaths().sum(axis=0), 1))
        alpha, kappa = alpha + beta * kappa.mean(), kappa - kappa.mean()
        if has_converged := np.allclose(before, expected_deaths(), rtol=1e-10, atol=1e-8):
            break
    return LeeCarter(alpha, beta / beta.sum(), kappa * beta.sum(), has_converged)


def _limit_step(step: Floats, other: Floats) -> Floats:
    """Limit a step so that no log rate moves by more than 1, or a sparse age would overshoot."""
    largest = 1 / max(np.abs(other).max(), 1e-12)
    return step.clip(-largest, largest)


def forecast(
    deaths: Floats, exposure: Floats, years: int, from_observed: bool, skipped: int = 0
) -> Forecast:
    """Rates (year, age) as kappa keeps its mean drift. NaN at an age that nobody reached.

    `skipped` years are missing between the first and the last, and kappa drifted in them too.
    """
    model = fit(deaths, exposure)
    start = model.rates[-1]
    if from_observed:
        # Half a death is added, so that an age with none by chance does not keep a zero rate.
        start = start * (deaths[-1] + 0.5) / (start * exposure[-1] + 0.5)
    drift = (model.kappa[-1] - model.kappa[0]) / max(len(model.kappa) + skipped - 1, 1)
    change = (model.beta * drift).clip(_STEEPEST_FALL, _STEEPEST_RISE)
    rates = start * np.exp(np.outer(np.arange(1, years + 1), change))
    return Forecast(np.where(exposure.any(axis=0), rates, np.nan), model.has_converged)
