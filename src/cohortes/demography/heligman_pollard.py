"""Heligman and Pollard's law of mortality (1980), with an optional second hump at midlife."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import brentq, least_squares
from scipy.special import expit

from cohortes.demography.cube import AGES, OPEN_AGE, Floats
from cohortes.demography.life_table import death_rates, life_expectancy

Law = Mapping[str, float]

_LAST_FITTED_AGE = 95
_MAX_CALLS = 500
# The open group is about this old.
_AGES = np.where(AGES == OPEN_AGE, OPEN_AGE + 2.0, AGES)
# Each parameter's fixed start, and its bounds. They keep the two humps apart.
_PARAMETERS = {
    "A": (4e-4, 1e-6, 0.3),
    "B": (0.03, 1e-5, 1.0),
    "C": (0.11, 0.01, 0.6),
    "D": (3e-4, 1e-7, 0.05),
    "E": (8.0, 1.0, 60.0),
    "F": (22.0, 15.0, 35.0),
    "G": (3e-5, 1e-8, 0.01),
    "H": (1.1, 1.001, 1.5),
    "k": (1.0, 0.5, 2.0),
}
_MIDLIFE = {"D'": (4e-4, 1e-7, 0.05), "E'": (15.0, 2.0, 100.0), "F'": (50.0, 40.0, 62.0)}


def probabilities(law: Law) -> Floats:
    """The probability of dying at each age: childhood, the humps, and senescence."""
    log_age = np.log(np.maximum(_AGES, 1e-9))
    humps = sum(
        law[f"D{mark}"] * np.exp(-law[f"E{mark}"] * (log_age - np.log(law[f"F{mark}"])) ** 2)
        for mark in ("", "'")
        if f"D{mark}" in law
    )
    childhood = law["A"] ** (_AGES + law["B"]) ** law["C"]
    senescence = expit(np.log(law["G"]) + np.log(law["H"]) * _AGES ** law["k"])
    return np.minimum(childhood + humps + senescence, 0.95)


def fit(observed: Floats, has_midlife_hump: bool) -> tuple[Law, bool]:
    """The law with the least squared relative error at ages 0 to 95, and whether it converged."""
    # The fit ends on a flat ridge, where the last bits of a sum would decide its fifth digit.
    observed = observed.round(10)
    parameters = _PARAMETERS | (_MIDLIFE if has_midlife_hump else {})
    start, low, high = np.log(list(parameters.values())).T

    def law_of(logarithms: Floats) -> Law:
        return dict(zip(parameters, np.exp(logarithms), strict=True))

    def errors(logarithms: Floats) -> Floats:
        return (observed / probabilities(law_of(logarithms)) - 1)[: _LAST_FITTED_AGE + 1]

    result = least_squares(errors, start, bounds=(low, high), x_scale="jac", max_nfev=_MAX_CALLS)
    return law_of(result.x), bool(result.success)


def table_for_target(law: Law, cuts: Mapping[str, float], target: float, floor: Floats) -> Floats:
    """Probabilities with `cuts` made, and G solved for the life expectancy `target`.

    None is under `floor`. If that puts the target out of reach, the nearest table is given.
    """
    cut = {name: value * (1 - cuts.get(name, 0)) for name, value in law.items()}

    def table(shift: float) -> Floats:
        return np.maximum(probabilities(cut | {"G": law["G"] * np.exp(shift)}), floor.clip(0, 0.95))

    def miss(shift: float) -> float:
        return float(life_expectancy(death_rates(table(shift))) - target)

    if miss(-10) <= 0 or miss(10) >= 0:
        return table(-10 if miss(-10) <= 0 else 10)
    return table(brentq(miss, -10, 10, xtol=1e-12))
