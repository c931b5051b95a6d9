"""Life expectancy along a logistic curve that reaches a target."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import expit

from cohortes.demography.cube import Floats

_FEWEST_YEARS = 4
# How far the ceiling may lie above the highest year observed, and the floor below the lowest.
_NEAREST, _FURTHEST = 0.01, 60.0
# A search that ends at its limit has found no floor, and one this far below is taken instead.
_USUAL_DEPTH = 15.0


@dataclass(frozen=True)
class Past:
    """`years` are counted from the last, and may have gaps."""

    years: Floats
    values: Floats

    def curve(self, floor: float, ceiling: float, years: Floats) -> Floats:
        """The least-squares line through the logits."""
        line = np.polyfit(self.years, _logit(self.values, floor, ceiling), 1)
        return floor + (ceiling - floor) * expit(-np.polyval(line, years))

    def best_floor(self, ceiling: float) -> float:
        def error(floor: float) -> float:
            return float(((self.curve(floor, ceiling, self.years) - self.values) ** 2).sum())

        bounds = self.values.min() - _FURTHEST, self.values.min() - _NEAREST
        return float(minimize_scalar(error, bounds=bounds, options={"xatol": 1e-8}).x)


def logistic_path(
    past: Past,
    years_ahead: int,
    horizon: int,
    target: float,
    gap_years: int,
    floor: float | None = None,
    ceiling: float | None = None,
) -> Floats | None:
    """The years after `past`, passing through `target` after `horizon`. None if no curve does.

    With no `ceiling`, the curve is fitted to the past, its ceiling is the one that leads to the
    target, and its gap to the last year fades over `gap_years`. With one, the last year and the
    target fix it.
    """
    ahead, last, lowest = np.arange(1.0, years_ahead + 1), past.values[-1], past.values.min()
    if ceiling is not None:
        floor = lowest - _USUAL_DEPTH if floor is None else floor
        if not floor < min(last, target) <= max(last, target) < ceiling:
            return None
        start, end = _logit(np.array([last, target]), floor, ceiling)
        return floor + (ceiling - floor) * expit(-start - (end - start) * ahead / horizon)
    if len(past.values) < _FEWEST_YEARS or (floor is not None and floor >= lowest):
        return None

    def path(top: float, years: Floats) -> Floats:
        bottom = past.best_floor(top) if floor is None else floor
        gap = last - past.curve(bottom, top, np.zeros(1))
        return past.curve(bottom, top, years) + gap * np.maximum(1 - years / gap_years, 0)

    def miss(top: float) -> float:
        return float(path(top, np.array([horizon], float))[0] - target)

    ends = past.values.max() + _NEAREST, past.values.max() + _FURTHEST
    if miss(ends[0]) < 0 < miss(ends[1]):
        top = brentq(miss, *ends, xtol=1e-10)
        is_at_limit = floor is None and past.best_floor(top) < lowest - _FURTHEST + 1
        # The best floor can jump as the ceiling moves, and the search then ends on the jump.
        if abs(miss(top)) < 1e-4 and not is_at_limit:
            return path(top, ahead)
    if floor is None:
        return logistic_path(past, years_ahead, horizon, target, gap_years, lowest - _USUAL_DEPTH)
    return None


def _logit(values: Floats, floor: float, ceiling: float) -> Floats:
    return np.log((ceiling - values) / (values - floor))
