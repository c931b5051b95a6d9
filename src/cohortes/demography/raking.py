"""Iterative proportional fitting (Deming and Stephan, 1940) over any grouping of cells."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Floats, Ints, ratio

# A shape's zero leaves this trace, so that a count in the same place can still be met.
_TRACE = 1e-9
_SETTLED = 1e-11
_SWEEPS_WITH_SHAPES = 100


@dataclass(frozen=True)
class Margin:
    """Values for groups of cells. A group whose value is NaN is left free."""

    group: Ints
    values: Floats

    def sums(self, cells: Floats) -> Floats:
        return np.bincount(self.group.ravel(), cells.ravel(), len(self.values)).astype(
            float, copy=False
        )

    def fit(self, cells: Floats) -> Floats:
        """Scale each group of cells to its target."""
        sums = self.sums(cells)
        wanted = self.targets(sums)
        return cells * ratio(np.where(np.isnan(wanted), sums, wanted), sums).take(self.group)

    def targets(self, sums: Floats) -> Floats:
        """The sums to fit to, given the cells' present `sums`."""
        return self.values

    def as_weights(self, cells: Floats) -> Floats:
        """Give the cells this margin's proportions, and keep their total."""
        given = ~np.isnan(self.values)
        scale = ratio(self.sums(cells)[given].sum(), self.values[given].sum())
        return self.as_shape(cells, scale) if scale else cells

    def as_shape(self, cells: Floats, scale: Floats | float) -> Floats:
        """Fit to the values times `scale`, emptying no cell for good."""
        fitted = Margin(self.group, self.values * scale).fit(cells)
        return np.maximum(fitted, _TRACE * cells)


@dataclass(frozen=True)
class Split(Margin):
    """Shares within blocks of groups. It leaves the total of each block as it finds it."""

    block: Ints

    def targets(self, sums: Floats) -> Floats:
        reachable = np.where((sums > 0) & (self.values > 0), self.values, 0)
        totals = np.bincount(self.block, np.where(np.isnan(self.values), 0, sums))
        weights = np.bincount(self.block, reachable)
        shared = ratio(totals, weights, np.nan)[self.block]
        return np.where(
            np.isnan(self.values), np.nan, np.maximum(reachable * shared, _TRACE * sums)
        )


def rake(prior: Floats, margins: Sequence[Margin], max_sweeps: int = 1000) -> Floats:
    """Scale `prior` to each margin in turn. The last margin holds exactly.

    Margins may contradict each other, so it stops after `max_sweeps` with no error. A caller that
    needs them all must check them, as `accounts.verifying` and `supplied.meet_supplied` do.
    """
    fitted = prior
    for _ in range(max_sweeps):
        before = fitted
        for margin in margins:
            fitted = margin.fit(fitted)
        if len(margins) < 2 or has_settled(before, fitted):
            break
    return fitted


def rake_with_shapes(prior: Floats, shapes: Sequence[Margin], counts: Sequence[Margin]) -> Floats:
    """Rake to shapes and counts, and then to the counts alone, which take precedence."""
    return rake(rake(prior, [*shapes, *counts], _SWEEPS_WITH_SHAPES) if shapes else prior, counts)


def has_settled(before: Floats, after: Floats, tolerance: float = _SETTLED) -> bool:
    def is_close(cells: slice) -> bool:
        return bool(np.all(np.abs(after[cells] - before[cells]) <= tolerance * (1 + after[cells])))

    # Until the last passes, the first region is enough to say no.
    return is_close(np.s_[:1]) and is_close(np.s_[1:])
