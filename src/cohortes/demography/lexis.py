"""Between the two ways to count a year's events: by age at the event, and by cohort.

A cohort is indexed by its age on 31 December. Cohort 0 is born during the year, and cohort 100
holds everyone who was 99 or older on 1 January.
"""

import numpy as np

from cohortes.demography.cube import OPEN_AGE, Floats


def age_one_year(population: Floats) -> Floats:
    """A stock on 1 January, indexed by cohort. The newborn cohort is empty."""
    cohorts = np.empty(population.shape, population.dtype)
    # One long copy is faster than a short one for each row.
    cohorts.reshape(-1)[1:] = population.reshape(-1)[:-1]
    cohorts[..., 0] = 0
    cohorts[..., OPEN_AGE] += population[..., OPEN_AGE]
    return cohorts


def to_cohort(at_age: Floats, younger_share: Floats | float = 0.5) -> Floats:
    """Events by cohort. `younger_share` of each age's events befall those who just reached it."""
    younger = at_age * younger_share
    return younger + age_one_year(at_age - younger)


def to_age(by_cohort: Floats, after_birthday: Floats | float = 0.5) -> Floats:
    """Events by age. `after_birthday` is the share of each cohort's events that follow it."""
    at_age = np.multiply(by_cohort, after_birthday, order="C")
    at_age[..., 0] = by_cohort[..., 0]
    # The newborn have no events before their birthday, so the rows can be shifted as one.
    at_age.reshape(-1)[:-1] += (by_cohort - at_age).reshape(-1)[1:]
    return at_age


def with_odds(share: Floats | float, factor: Floats | float) -> Floats:
    """The share whose odds are `factor` times those of `share`."""
    raised = np.multiply(share, factor)
    return raised / (raised + (1 - share))
