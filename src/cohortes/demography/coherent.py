"""Lee-Carter with one factor for both sexes (Li and Lee, 2005), fitted without shock years."""

import numpy as np

from cohortes.demography import lee_carter
from cohortes.demography.cube import AGES, Bools, Floats, ratio
from cohortes.demography.shocks import mortality_shocks

_NEARBY = (np.abs(AGES - AGES[:, None]) <= 5).astype(float)
_JUMP_OFF_YEARS = 3
_PRIOR_DEATHS = 100
# The prior trend: rates fall by 1.5% a year up to 75, and not at all by 105.
_PRIOR_CHANGE = -0.015 * np.interp(AGES, [75, 105], [1, 0])
_SPREAD_OF_TRENDS, _YEARLY_SWING = 0.01, 0.02


def ordinary_years(deaths: Floats, exposure: Floats) -> Bools:
    """Which years are no shock to mortality. The arrays are by year, sex and age."""
    expected = exposure * ratio(deaths.sum(axis=0), exposure.sum(axis=0))
    return ~mortality_shocks(deaths.sum(axis=(1, 2)), expected.sum(axis=(1, 2)))


def forecast(
    deaths: Floats, exposure: Floats, years: int, standard_rates: Floats
) -> lee_carter.Forecast:
    """Forecast death rates by year, sex and age, from a past with the same axes."""
    kept = ordinary_years(deaths, exposure)
    time = np.arange(1 - len(deaths), 1)[kept]
    deaths, exposure = deaths[kept], exposure[kept]
    change, has_converged = _yearly_change(
        deaths.sum(axis=1), exposure.sum(axis=1), time[-1] - time[0]
    )
    died = deaths[-_JUMP_OFF_YEARS:].sum(axis=0)
    # Each year's exposure is weighted by its trend, which brings the pooled rates to the last year.
    exposed = (exposure * np.exp(np.outer(time, change))[:, None])[-_JUMP_OFF_YEARS:].sum(axis=0)
    start = _smooth_rates(died, exposed, standard_rates)
    rates = start * np.exp(np.outer(np.arange(1, years + 1), change))[:, None]
    return lee_carter.Forecast(rates, has_converged)


def _yearly_change(deaths: Floats, exposure: Floats, span: int) -> tuple[Floats, bool]:
    """Each age's trend in log rates, shrunk towards the prior, and whether its fit converged."""
    if len(deaths) < lee_carter.FEWEST_YEARS:
        return _PRIOR_CHANGE, True
    model, died = lee_carter.fit(deaths, exposure), deaths.sum(axis=0)
    fitted = model.beta * (model.kappa[-1] - model.kappa[0]) / span
    fitted = ratio((fitted * died) @ _NEARBY, died @ _NEARBY)
    variance = _YEARLY_SWING**2 / span + 12 / (span**2 * (died @ _NEARBY + 1))
    weight = _SPREAD_OF_TRENDS**2 / (_SPREAD_OF_TRENDS**2 + variance)
    # A rise cannot go on for fifty years, and neither can a fall of more than 5% a year.
    return (weight * fitted + (1 - weight) * _PRIOR_CHANGE).clip(-0.05, 0), model.has_converged


def _smooth_rates(died: Floats, exposed: Floats, standard_rates: Floats) -> Floats:
    """Shrink each age's ratio to the standard towards its neighbours', and those towards all."""
    expected = exposed * standard_rates
    level = (died.sum(axis=-1, keepdims=True) + 1) / (expected.sum(axis=-1, keepdims=True) + 1)
    nearby = (died @ _NEARBY + 5 * level) / (expected @ _NEARBY + 5)
    return standard_rates * (died + _PRIOR_DEATHS * nearby) / (expected + _PRIOR_DEATHS)
