"""Standard age schedules, from their seed: the shape of a flow where the data gives none."""

import numpy as np

from cohortes.demography.cube import OPEN_AGE, Floats
from cohortes.project import SEEDS

_SCHEDULES = np.genfromtxt(SEEDS / "reference/standard_schedules.csv", delimiter=",", names=True)
SEX_SHARES_AT_BIRTH = np.array([1 - _SCHEDULES["boys_share"][0], _SCHEDULES["boys_share"][0]])
TOTAL_FERTILITY = 1.5


def death_rates() -> Floats:
    """By sex and age."""
    return np.array([_SCHEDULES["female_death_rate"], _SCHEDULES["male_death_rate"]])


def survivors() -> Floats:
    """By sex and age: the stationary population of the standard death rates, per birth."""
    rates = death_rates()
    alive = np.exp(rates / 2 - rates.cumsum(axis=-1))
    alive[:, OPEN_AGE] /= -np.expm1(-rates[:, OPEN_AGE])
    return alive


def fertility_calendar() -> Floats:
    return np.array(_SCHEDULES["fertility_share"])


def migration_calendar() -> Floats:
    return np.array(_SCHEDULES["migration_share"])
