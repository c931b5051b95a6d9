"""Lee-Carter with one factor for both sexes (Li and Lee, 2005), fitted without shock years."""

import numpy as np

from cohortes.demography import lee_carter, standards
from cohortes.demography.cube import AGES, Bools, Floats, ratio
from cohortes.demography.shocks import mortality_shocks

_NEARBY = (np.abs(AGES - AGES[:, None]) <= 5).astype(float)
_JUMP_OFF_YEARS = 3
_PRIOR_DEATHS = 100
# What a short history leans on: rates fall by 1.5% a year up to 75, and not at all by 105.
_USUAL_CHANGE = -0.015 * np.interp(AGES, [75, 105], [1, 0])
_SPREAD_OF_TRENDS, _YEARLY_SWING = 0.01, 0.02


def ordinary_years(deaths: Floats, exposure: Floats) -> Bools:
    """Without those that stand far above the median line through all. Arrays are year first."""
    expected = exposure * ratio(deaths.sum(axis=0), exposure.sum(axis=0))
    return ~mortality_shocks(deaths.sum(axis=(1, 2)), expected.sum(axis=(1, 2)))


def forecast(deaths: Floats, exposure: Floats, years: int) -> Floats:
    """Rates (year, sex, age) after the past's, which has the same axes."""
    kept = ordinary_years(deaths, exposure)
    time = np.arange(1 - len(deaths), 1)[kept]
    deaths, exposure = deaths[kept], exposure[kept]
    change = _yearly_change(deaths.sum(axis=1), exposure.sum(axis=1), time[-1] - time[0])
    died = deaths[-_JUMP_OFF_YEARS:].sum(axis=0)
    # Exposure counts for more in a year when rates were higher, so the start is the last year's.
    exposed = (exposure * np.exp(np.outer(time, change))[:, None])[-_JUMP_OFF_YEARS:].sum(axis=0)
    start = _smooth_rates(died, exposed)
    return start * np.exp(np.outer(np.arange(1, years + 1), change))[:, None]


def _yearly_change(deaths: Floats, exposure: Floats, span: int) -> Floats:
    if len(deaths) < lee_carter.FEWEST_YEARS:
        return _USUAL_CHANGE
    model, died = lee_carter.fit(deaths, exposure), deaths.sum(axis=0)
    own = model.beta * (model.kappa[-1] - model.kappa[0]) / span
    own = ratio((own * died) @ _NEARBY, died @ _NEARBY)
    variance = _YEARLY_SWING**2 / span + 12 / (span**2 * (died @ _NEARBY + 1))
    weight = _SPREAD_OF_TRENDS**2 / (_SPREAD_OF_TRENDS**2 + variance)
    # A rise cannot go on for fifty years, and neither can a fall of more than 5% a year.
    return (weight * own + (1 - weight) * _USUAL_CHANGE).clip(-0.05, 0)


def _smooth_rates(died: Floats, exposed: Floats) -> Floats:
    """Each age leans on its neighbours, and those on all ages, as ratios to the standard."""
    expected = exposed * standards.death_rates()
    level = (died.sum(axis=-1, keepdims=True) + 1) / (expected.sum(axis=-1, keepdims=True) + 1)
    nearby = (died @ _NEARBY + 5 * level) / (expected @ _NEARBY + 5)
    return standards.death_rates() * (died + _PRIOR_DEATHS * nearby) / (expected + _PRIOR_DEATHS)
