"""The index of moves, regressed on its last value and on foreign immigration."""

import numpy as np

from cohortes.demography.cochrane_orcutt import Regression, cochrane_orcutt
from cohortes.demography.cube import Floats

_SPARE_YEARS = 5
_HELD_YEARS = 3


def project_index(
    observed: Floats, arrivals: Floats, uses_current: bool, uses_lagged: bool
) -> tuple[Floats, Regression | None, bool]:
    """The index in the years that `arrivals` runs past `observed`, its fit, and whether it is held.

    It is held at its recent mean where the history is too short or the fit explosive. Otherwise it
    stays between half its lowest and one and a half times its highest observed value.
    """
    known = len(observed)
    held = np.full(len(arrivals) - known, observed[-_HELD_YEARS:].mean())
    scaled = arrivals / max(arrivals[:known].max(), 1e-9)
    # Row t − 1 explains year t.
    outside = np.column_stack([np.ones(len(scaled) - 1), scaled[1:], scaled[:-1]])
    outside = outside[:, [True, uses_current, uses_lagged]]
    if known < outside.shape[1] + _SPARE_YEARS:
        return held, None, True
    fit = cochrane_orcutt(observed[1:], np.column_stack([outside[: known - 1], observed[:-1]]))
    weights, persistence = fit.coefficients[:-1], fit.coefficients[-1]
    if abs(persistence) >= 1:
        return held, fit, True
    error = observed[-1] - outside[known - 2] @ weights - persistence * observed[-2]
    path = [observed[-1]]
    for row in outside[known - 1 :]:
        error *= fit.autocorrelation
        index = row @ weights + persistence * path[-1] + error
        path.append(np.clip(index, observed.min() / 2, observed.max() * 1.5))
    return np.array(path[1:]), fit, False
