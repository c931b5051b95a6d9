"""Life expectancy along a logistic curve, with a ceiling chosen to reach a target."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import expit

from cohortes.demography.cube import Floats

_FEWEST_YEARS = 4
# How far the ceiling may lie above the highest year observed, and the floor below the lowest.
_NEAREST, _FURTHEST = 0.01, 60.0


def logistic_path(
    observed: Floats, years_ahead: int, horizon: int, target: float, gap_years: int
) -> Floats | None:
    """The years after the yearly series `observed`, passing through `target` after `horizon`.

    The gap between the last observed value and the curve fades over `gap_years`. None if the
    series is too short, or if no ceiling leads to the target.
    """
    if len(observed) < _FEWEST_YEARS:
        return None

    def path(ceiling: float, ahead: Floats) -> Floats:
        floor = _best_floor(observed, ceiling)
        gap = observed[-1] - _curve(observed, floor, ceiling, np.zeros(1))
        return _curve(observed, floor, ceiling, ahead) + gap * np.maximum(1 - ahead / gap_years, 0)

    def miss(ceiling: float) -> float:
        return float(path(ceiling, np.array([horizon], float))[0] - target)

    lowest, highest = observed.max() + _NEAREST, observed.max() + _FURTHEST
    if not miss(lowest) < 0 < miss(highest):
        return None
    ceiling = brentq(miss, lowest, highest, xtol=1e-10)
    # The best floor can jump as the ceiling moves, and the search then ends on the jump.
    return path(ceiling, np.arange(1.0, years_ahead + 1)) if abs(miss(ceiling)) < 1e-4 else None


def _curve(observed: Floats, floor: float, ceiling: float, years: Floats) -> Floats:
    """The least-squares line through the logits, at `years` after the last observed."""
    logits = np.log((ceiling - observed) / (observed - floor))
    line = np.polyfit(_past(observed), logits, 1)
    return floor + (ceiling - floor) * expit(-np.polyval(line, years))


def _best_floor(observed: Floats, ceiling: float) -> float:
    def error(floor: float) -> float:
        return float(((_curve(observed, floor, ceiling, _past(observed)) - observed) ** 2).sum())

    bounds = observed.min() - _FURTHEST, observed.min() - _NEAREST
    return float(minimize_scalar(error, bounds=bounds, options={"xatol": 1e-8}).x)


def _past(observed: Floats) -> Floats:
    return np.arange(1.0 - len(observed), 1)
