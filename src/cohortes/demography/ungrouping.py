"""From age groups to single ages."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from cohortes.demography.cube import AGES, Floats, Ints


def ungroup(totals: Floats, first_ages: Ints, tail_shape: Floats) -> Floats:
    """Spread `totals` (..., group) over single ages, keeping each total and with no negative.

    A monotone spline runs through the cumulated groups. The last group is open and a spline has
    nothing to aim at there, so it follows `tail_shape` (..., age).
    """
    open_age = first_ages[-1]
    tail = tail_shape * (open_age <= AGES)
    single = totals[..., -1:] * tail / tail.sum(axis=-1, keepdims=True)
    if open_age == 0:
        return single
    # The tail's first year is one more knot, which bends the last closed group towards it.
    steps = np.concatenate([totals[..., :-1], single[..., open_age, None]], axis=-1)
    cumulated = np.concatenate([np.zeros_like(steps[..., :1]), steps.cumsum(axis=-1)], axis=-1)
    spline = PchipInterpolator([*first_ages, open_age + 1], cumulated, axis=-1)
    single[..., :open_age] = np.maximum(np.diff(spline(AGES[: open_age + 1]), axis=-1), 0)
    return single
