"""Calibration with bounds and with totals that have errors (Deville and Särndal, 1992).

It finds the x that minimises

    Σ distance(x, prior) + ½ uᵀ V⁻¹ u,   subject to   A x + u = totals.

The distance is the entropy of x between its bounds, so the objective is strictly convex and no x
reaches a bound. Newton's method runs on the dual, and takes only steps that lower it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse import csr_array, dia_array, diags_array
from scipy.sparse.linalg import LinearOperator, cg
from scipy.special import expit

from cohortes.demography.cube import Floats, ratio

_MAX_STEPS = 80
_SETTLED = 1e-7
# The logarithm of the factor by which the first step may change a cell.
_FIRST_REACH = 3.0


@dataclass(frozen=True)
class Bounded:
    """Cells with `low` < `prior` < `high`, or all three zero."""

    prior: Floats
    low: Floats
    high: Floats


def calibrated(cells: Bounded, sums: csr_array, totals: Floats, covariance: dia_array) -> Floats:
    """`sums` is A and `covariance` is V, which must be banded and positive definite."""
    span, spread, variance = cells.high - cells.low, sums.T.tocsr(), covariance.tocsr()
    odds = np.log(ratio(cells.prior - cells.low, cells.high - cells.prior, 1).clip(1e-300))
    totals = totals - sums @ cells.low
    squares, bands = abs(sums), _lower_bands(covariance)
    multipliers, reach, share = np.zeros(len(totals)), _FIRST_REACH, expit(odds)
    for _ in range(_MAX_STEPS):
        slack = variance @ multipliers - totals
        gradient, curvature = sums @ (span * share) + slack, span * share * (1 - share)
        # Far from the solution, this damping keeps each multiplier's step near `reach`.
        damping = np.abs(gradient) / reach
        hessian = _Hessian(sums, spread, curvature, variance + diags_array(damping))
        step = hessian.solve(-gradient, bands, squares @ curvature + damping)
        line = _Line(span, odds, spread @ step, step @ slack, step @ (variance @ step))
        length = line.length(share)
        multipliers, odds = multipliers + length * step, odds + length * line.direction
        reach = max(reach * (3 if length == 1 else length), 1)
        before, share = share, expit(odds)
        if np.all(span * np.abs(share - before) <= _SETTLED * (1 + span * share)):
            break
    return np.asarray(cells.low + span * share)


def _lower_bands(matrix: dia_array) -> Floats:
    offsets = range(int(np.abs(matrix.offsets).max()) + 1)
    return np.array([np.pad(matrix.diagonal(-offset), (0, offset)) for offset in offsets])


@dataclass(frozen=True)
class _Hessian:
    sums: csr_array
    spread: csr_array
    curvature: Floats
    rest: csr_array

    def solve(self, wanted: Floats, bands: Floats, diagonal: Floats) -> Floats:
        """By conjugate gradients. Where no cell is in two totals, the band is the whole matrix."""
        banded = np.vstack([bands[:1] + diagonal, bands[1:]])
        factor = cholesky_banded(banded, lower=True, check_finite=False), True
        shape = (len(wanted),) * 2
        guess = LinearOperator(
            shape, lambda v: cho_solve_banded(factor, v, check_finite=False), dtype=float
        )
        whole = LinearOperator(shape, self._times, dtype=float)
        return np.asarray(cg(whole, wanted, rtol=0.01, maxiter=100, M=guess)[0])

    def _times(self, vector: Floats) -> Floats:
        return np.asarray(
            self.sums @ (self.curvature * (self.spread @ vector)) + self.rest @ vector
        )


@dataclass(frozen=True)
class _Line:
    """The dual along one step. Its slope is used, as its value would drown in rounding."""

    span: Floats
    odds: Floats
    direction: Floats
    linear: float
    quadratic: float

    def length(self, share: Floats) -> float:
        """The dual is convex, so a slope that has not turned far means that it has fallen."""
        weights = self.span * self.direction
        first, length = weights @ share + self.linear, 1.0
        while length > 1e-9:
            slopes = (
                weights @ expit(self.odds + at * self.direction) + self.linear + at * self.quadratic
                for at in (length, length / 2)
            )
            # The slopes at the middle and at the end bound the rise over each half.
            if (last := next(slopes)) <= 0 or last + next(slopes) < 0.01 * first:
                break
            length /= 2
        return length
