"""Calibration with bounds and with totals that have errors (Deville and Särndal, 1992).

It finds the x that minimises

    Σ distance(x, prior) + ½ uᵀ V⁻¹ u,   subject to   A x + u = totals.

The distance is the entropy of x between its bounds. With a Lagrange multiplier λ for each row of A,
the solution is

    x(λ) = low + (high − low) × expit(prior's log odds + Aᵀ λ),   u = V λ,

and Newton's method finds the λ at which A x(λ) + V λ − totals = 0. That expression is the gradient
of a convex function, the dual. See "Closing" in docs/accounts.md.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse import csr_array, dia_array, diags_array
from scipy.sparse.linalg import LinearOperator, cg, splu
from scipy.special import expit

from cohortes.demography.cube import Floats, ratio

_MAX_STEPS = 80
_TOLERANCE = 1e-7
# The first step may change a cell's log odds by about this much.
_FIRST_RADIUS = 3.0
_SHORTEST_STEP = 1e-9
# Armijo's constant: a step must lower the dual by this share of what its first slope promises.
_SUFFICIENT_DECREASE = 0.01
_SYMMETRIC_LU = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.0}


@dataclass(frozen=True)
class BoundedCells:
    """Cells with `low` < `prior` < `high`, or all three zero."""

    prior: Floats
    low: Floats
    high: Floats


class Calibration(NamedTuple):
    """If it has not converged, `values` are the last step's, and are still within their bounds."""

    values: Floats
    has_converged: bool


def calibrate(
    cells: BoundedCells,
    constraints: csr_array,
    totals: Floats,
    covariance: dia_array,
    banded_rows: int,
) -> Calibration:
    """Find x, given A as `constraints` and V as `covariance`.

    No cell may be in two of A's first `banded_rows`. V must be a band matrix in those rows and
    diagonal in the rest, with positive row sums.
    """
    transposed, variance = constraints.T.tocsr(), covariance.tocsr()
    hessian = _Hessian(constraints, covariance, banded_rows)
    # From here on, x and the totals are measured from the lower bounds: x = low + span × share.
    span, totals = cells.high - cells.low, totals - constraints @ cells.low
    log_odds = np.log(ratio(cells.prior - cells.low, cells.high - cells.prior, 1).clip(1e-300))
    point = _Point(log_odds, expit(log_odds))
    multipliers, radius = np.zeros(len(totals)), _FIRST_RADIUS
    for _ in range(_MAX_STEPS):
        values = span * point.share
        errors_less_totals = variance @ multipliers - totals
        gradient = constraints @ values + errors_less_totals
        # Far from the solution, the damping keeps each multiplier's step within about `radius`.
        step = hessian.solve(
            -gradient, curvature=values * (1 - point.share), damping=np.abs(gradient) / radius
        )
        length, next_point = _line_search(
            point,
            span,
            direction=transposed @ step,
            linear=step @ errors_less_totals,
            quadratic=step @ (variance @ step),
        )
        multipliers = multipliers + length * step
        # As with a trust region, a full step widens the radius and a shortened one narrows it.
        radius = max(radius * (3 if length == 1 else length), 1)
        change, point = span * np.abs(next_point.share - point.share), next_point
        if has_converged := bool(np.all(change <= _TOLERANCE * (1 + values))):
            break
    return Calibration(cells.low + span * point.share, has_converged)


class _Point(NamedTuple):
    """Where each cell stands between its bounds: `share` is expit(`log_odds`)."""

    log_odds: Floats
    share: Floats


def _line_search(
    start: _Point, span: Floats, direction: Floats, linear: float, quadratic: float
) -> tuple[float, _Point]:
    """Halve a step from length 1 until it lowers the dual. Return its length and its end.

    A whole step adds `direction` to the log odds, and the terms of V and of the totals add
    `linear` + length × `quadratic` to the dual's slope. Only slopes are compared, as changes in
    the dual's value are lost in rounding.
    """
    weights = span * direction

    def move(length: float) -> tuple[_Point, float]:
        log_odds = start.log_odds + length * direction
        point = _Point(log_odds, expit(log_odds))
        return point, float(weights @ point.share) + linear + length * quadratic

    first_slope = weights @ start.share + linear
    length = 1.0
    end, end_slope = move(length)
    while end_slope > 0 and length > _SHORTEST_STEP:
        middle, middle_slope = move(length / 2)
        # The dual is convex, so the slope at the end of each half bounds its rise over that half.
        if middle_slope + end_slope < _SUFFICIENT_DECREASE * first_slope:
            break
        length, end, end_slope = length / 2, middle, middle_slope
    return length, end


class _Hessian:
    """The dual's Hessian, A diag(curvature) Aᵀ + V + diag(damping), in two blocks of rows:

    ⎡ B   C ⎤   B, of the banded rows, is a band matrix with a cheap Cholesky factor.
    ⎣ Cᵀ  D ⎦   The other rows are solved through the Schur complement, D − Cᵀ B⁻¹ C.
    """

    def __init__(self, constraints: csr_array, covariance: dia_array, banded_rows: int) -> None:
        self._banded, self._others = constraints[:banded_rows], constraints[banded_rows:]
        # A's entries are ±1, so their absolute values are their squares.
        self._banded_squares = abs(self._banded)
        self._others_transposed = self._others.T.tocsr()
        offsets = range(int(np.abs(covariance.offsets).max()) + 1)
        diagonals = [np.pad(covariance.diagonal(-offset), (0, offset)) for offset in offsets]
        self._covariance_band = np.array(diagonals)[:, :banded_rows]
        self._covariance_row_sums = covariance @ np.ones(constraints.shape[0])

    def solve(self, right_side: Floats, curvature: Floats, damping: Floats) -> Floats:
        """The Newton step. It need not be exact, as `calibrate` goes on until x stops changing."""
        banded, others = np.s_[: self._banded.shape[0]], np.s_[self._banded.shape[0] :]
        row_sums = self._covariance_row_sums

        diagonal = self._banded_squares @ curvature + damping[banded]
        band = np.vstack([self._covariance_band[:1] + diagonal, self._covariance_band[1:]])
        factor = cholesky_banded(band, lower=True, check_finite=False)
        solve_b = partial(cho_solve_banded, (factor, True), check_finite=False)
        if not self._others.shape[0]:
            return np.asarray(solve_b(right_side))

        weighted = diags_array(curvature).tocsr() @ self._others_transposed
        c = self._banded @ weighted
        c_transposed = c.T.tocsr()
        d = self._others @ weighted + diags_array((row_sums + damping)[others])
        schur = LinearOperator(
            d.shape, lambda v: d @ v - c_transposed @ solve_b(c @ v), dtype=float
        )

        # With B's rows summed onto its diagonal the complement is sparse, and is a preconditioner.
        lumped_inverse = diags_array(1 / (diagonal + row_sums[banded])).tocsr()
        lumped_schur = splu((d - c_transposed @ (lumped_inverse @ c)).tocsc(), **_SYMMETRIC_LU)
        preconditioner = LinearOperator(d.shape, lumped_schur.solve, dtype=float)

        reduced = right_side[others] - c_transposed @ solve_b(right_side[banded])
        of_others, _ = cg(schur, reduced, rtol=0.01, maxiter=100, M=preconditioner)
        return np.concatenate([solve_b(right_side[banded] - c @ of_others), of_others])
