"""Calibration with bounds and with totals that have errors (Deville and Särndal, 1992).

It finds the x that minimises

    Σ distance(x, prior) + ½ uᵀ V⁻¹ u,   subject to   A x + u = totals.

The distance is the entropy of x between its bounds, so the objective is strictly convex and no x
reaches a bound. Newton's method runs on the dual, and takes only steps that lower it.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse import csr_array, dia_array, diags_array
from scipy.sparse.linalg import LinearOperator, cg, splu
from scipy.special import expit

from cohortes.demography.cube import Floats, ratio

_MAX_STEPS = 80
_SETTLED = 1e-7
# The logarithm of the factor by which the first step may change a cell.
_FIRST_REACH = 3.0
_SYMMETRIC = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.0}


@dataclass(frozen=True)
class Bounded:
    """Cells with `low` < `prior` < `high`, or all three zero."""

    prior: Floats
    low: Floats
    high: Floats


def calibrated(
    cells: Bounded, sums: csr_array, totals: Floats, covariance: dia_array, disjoint: int
) -> Floats:
    """`sums` is A, and no cell is in two of its first `disjoint` rows.

    `covariance` is V: banded, with positive row sums, and diagonal after those rows.
    """
    span, spread, variance = cells.high - cells.low, sums.T.tocsr(), covariance.tocsr()
    odds = np.log(ratio(cells.prior - cells.low, cells.high - cells.prior, 1).clip(1e-300))
    totals = totals - sums @ cells.low
    hessian = _Hessian(sums, covariance, disjoint)
    multipliers, reach, share = np.zeros(len(totals)), _FIRST_REACH, expit(odds)
    for _ in range(_MAX_STEPS):
        slack, above = variance @ multipliers - totals, span * share
        gradient = sums @ above + slack
        # Far from the solution, this damping keeps each multiplier's step near `reach`.
        step = hessian.solve(-gradient, above * (1 - share), np.abs(gradient) / reach)
        line = _Line(span, odds, spread @ step, step @ slack, step @ (variance @ step))
        before, (length, odds, share) = share, line.best(share)
        multipliers = multipliers + length * step
        reach = max(reach * (3 if length == 1 else length), 1)
        if np.all(span * np.abs(share - before) <= _SETTLED * (1 + above)):
            break
    return np.asarray(cells.low + span * share)


class _Hessian:
    """The disjoint rows' block is a band, so they are eliminated exactly."""

    def __init__(self, sums: csr_array, covariance: dia_array, disjoint: int) -> None:
        self._first, self._rest = sums[:disjoint], sums[disjoint:]
        self._squares, self._spread = abs(self._first), self._rest.T.tocsr()
        offsets = range(int(np.abs(covariance.offsets).max()) + 1)
        bands = np.array([np.pad(covariance.diagonal(-each), (0, each)) for each in offsets])
        self._bands, self._variances = bands[:, :disjoint], covariance @ np.ones(sums.shape[0])

    def solve(self, wanted: Floats, curvature: Floats, damping: Floats) -> Floats:
        cut = self._first.shape[0]
        diagonal = self._squares @ curvature + damping[:cut]
        band = np.vstack([self._bands[:1] + diagonal, self._bands[1:]])
        factor = cholesky_banded(band, lower=True, check_finite=False), True
        inverse = partial(cho_solve_banded, factor, check_finite=False)
        if cut == len(wanted):
            return np.asarray(inverse(wanted))
        weighted = diags_array(curvature).tocsr() @ self._spread
        across = self._first @ weighted
        own = self._rest @ weighted + diags_array((self._variances + damping)[cut:])
        back = across.T.tocsr()
        # With the band lumped on its diagonal, the rest is sparse, and guides conjugate gradients.
        lumped = own - back @ (diags_array(1 / (diagonal + self._variances[:cut])).tocsr() @ across)
        guess = LinearOperator(own.shape, splu(lumped.tocsc(), **_SYMMETRIC).solve, dtype=float)
        rest = LinearOperator(
            own.shape, lambda v: own @ v - back @ inverse(across @ v), dtype=float
        )
        left = wanted[cut:] - back @ inverse(wanted[:cut])
        step = cg(rest, left, rtol=0.01, maxiter=100, M=guess)[0]
        return np.concatenate([inverse(wanted[:cut] - across @ step), step])


@dataclass(frozen=True)
class _Line:
    """The dual along one step. Its slope is used, as its value would drown in rounding."""

    span: Floats
    odds: Floats
    direction: Floats
    linear: float
    quadratic: float

    def best(self, share: Floats) -> tuple[float, Floats, Floats]:
        """A length that lowers the dual, with the odds and the shares that it leads to.

        The dual is convex, so a slope that has not turned far means that it has fallen.
        """
        weights = self.span * self.direction

        def at(length: float) -> tuple[float, tuple[float, Floats, Floats]]:
            shares = expit(odds := self.odds + length * self.direction)
            slope = float(weights @ shares) + self.linear + length * self.quadratic
            return slope, (length, odds, shares)

        first, (last, end) = weights @ share + self.linear, at(1.0)
        while last > 0 and end[0] > 1e-9:
            halfway, middle = at(end[0] / 2)
            # The slopes at the middle and at the end bound the rise over each half.
            if last + halfway < 0.01 * first:
                break
            last, end = halfway, middle
        return end
