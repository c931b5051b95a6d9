"""Least squares with autocorrelated errors (Cochrane and Orcutt, 1949)."""

from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Floats, ratio

_MAX_ROUNDS = 500


@dataclass(frozen=True)
class Regression:
    coefficients: Floats
    autocorrelation: float
    adjusted_r_squared: float
    has_converged: bool


def cochrane_orcutt(values: Floats, regressors: Floats) -> Regression:
    """Fit `values` on `regressors` (row, column), which include the constant.

    R² is that of the quasi-differenced fit.
    """
    rho = 0.0
    coefficients = np.linalg.lstsq(regressors, values)[0]
    for _ in range(_MAX_ROUNDS):
        errors = values - regressors @ coefficients
        last, rho = rho, float(ratio(errors[1:] @ errors[:-1], errors[:-1] @ errors[:-1]))
        rho = min(max(rho, -0.99), 0.99)
        left, right = values[1:] - rho * values[:-1], regressors[1:] - rho * regressors[:-1]
        coefficients = np.linalg.lstsq(right, left)[0]
        if has_converged := abs(rho - last) < 1e-10:
            break
    residual_variance = ((left - right @ coefficients) ** 2).sum() / (len(left) - len(coefficients))
    r_squared = float(1 - ratio(residual_variance, left.var(ddof=1), 1))
    return Regression(coefficients.astype(float), rho, r_squared, has_converged)
