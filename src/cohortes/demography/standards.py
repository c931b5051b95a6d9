"""Standard age schedules: the shape of a flow where the data gives none.

They describe a generic low-mortality, late-fertility population. Counts set their level.
"""

import numpy as np

from cohortes.demography.cube import AGES, OLDEST_MOTHER, OPEN_AGE, YOUNGEST_MOTHER, Floats

_MID_AGES = AGES + 0.5
SEX_SHARES_AT_BIRTH = np.array([100, 105]) / 205
TOTAL_FERTILITY = 1.5


def death_rates() -> Floats:
    """By sex and age: infant mortality, a constant, and Kannisto's logistic for senescence."""
    senescent = np.array([[4e-6], [1.5e-5]]) * np.exp(np.array([[0.117], [0.106]]) * _MID_AGES)
    rates = senescent / (1 + 0.5 * senescent) + np.array([[8e-5], [1.3e-4]])
    rates += 3e-4 * np.exp(-0.7 * AGES)
    rates[:, 0] = 3e-3
    rates[:, OPEN_AGE] *= 1.15  # the open group is older than 100 and a half
    return rates


def survivors() -> Floats:
    """By sex and age: the stationary population of the standard death rates, per birth."""
    rates = death_rates()
    alive = np.exp(rates / 2 - rates.cumsum(axis=-1))
    alive[:, OPEN_AGE] /= -np.expm1(-rates[:, OPEN_AGE])
    return alive


def fertility_calendar(mean_age: float = 31.0, spread: float = 5.7) -> Floats:
    """A bell over the fertile ages that sums to 1."""
    fertile = (AGES >= YOUNGEST_MOTHER) & (AGES <= OLDEST_MOTHER)
    distance = np.abs(_MID_AGES - mean_age) / spread
    bell = fertile * np.exp(-0.45 * distance**2.3)
    return bell / bell.sum()


def migration_calendar() -> Floats:
    """A Rogers-Castro curve (children, a labour peak at 26, a floor) that sums to 1."""
    labour = 0.06 * np.exp(-0.1 * (_MID_AGES - 22) - np.exp(-0.3 * (_MID_AGES - 22)))
    curve = 0.02 * np.exp(-0.1 * _MID_AGES) + labour + 0.003
    return curve / curve.sum()
