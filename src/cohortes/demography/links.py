"""The pairs of places between which people can move.

A place is a pool of finest regions. Unless they are very many, each region is one pool.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from cohortes.demography.cube import Bools, Floats, Ints, ratio

# With more pools than this, their pairs outnumber their cells three times over.
MOST_FULLY_LINKED = 600
_PARTNERS = 8
_GOLDEN_RATIO = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Links:
    """`pool_of` has each finest region's pool. The links are in order of source, then target."""

    pool_of: Ints
    source: Ints
    target: Ints

    @classmethod
    def complete(cls, pool_of: Ints) -> "Links":
        members = np.bincount(pool_of)
        return cls(pool_of, *np.nonzero(np.where(np.eye(len(members)), members > 1, True)))

    @classmethod
    def among(cls, pool_of: Ints, sizes: Floats, source: Ints, target: Ints) -> "Links":
        """Every pair if pools are few. Otherwise those given, and a few partners for each pool."""
        pools = pool_of.max() + 1
        if pools <= MOST_FULLY_LINKED:
            return cls.complete(pool_of)
        pool, partner = _partners(np.bincount(pool_of, sizes + 1).astype(float))
        source, target = np.hstack([(source, target), (pool, partner), (partner, pool)])
        return cls(
            pool_of, *np.divmod(np.unique((source * pools + target)[source != target]), pools)
        )

    def __len__(self) -> int:
        return len(self.source)

    @cached_property
    def members(self) -> Ints:
        return np.bincount(self.pool_of)

    @property
    def pools(self) -> int:
        return len(self.members)

    def index(self, source: Ints, target: Ints) -> Ints:
        return np.searchsorted(self.source * self.pools + self.target, source * self.pools + target)

    def sum_by_pool(self, by_region: Floats) -> Floats:
        """Sum values by region into their pools."""
        return _sum_rows(self._sums[0], by_region)

    def leaving(self, by_link: Floats) -> Floats:
        """Sum values by link into the pools that the links leave."""
        return _sum_rows(self._sums[1], by_link)

    def entering(self, by_link: Floats) -> Floats:
        """Sum values by link into the pools that the links enter."""
        return _sum_rows(self._sums[2], by_link)

    def shares_in_pool(self, by_region: Floats) -> Floats:
        """Each region's share of its pool's total. An empty pool is shared equally."""
        return ratio(
            by_region, self.sum_by_pool(by_region)[self.pool_of], 1 / self.members[self.pool_of]
        )

    def within(self, regions: Ints) -> tuple["Links", Bools]:
        """The links among some regions, and which of these links they are."""
        kept, pool_of = np.unique(self.pool_of[regions], return_inverse=True)
        members = np.bincount(self.pool_of[regions], minlength=self.pools)
        is_kept = (members[self.source] > 0) & (members[self.target] > (self.source == self.target))
        ends = (np.searchsorted(kept, end[is_kept]) for end in (self.source, self.target))
        return Links(pool_of, *ends), is_kept

    @cached_property
    def _sums(self) -> list[csr_array]:
        return [
            csr_array((np.ones(len(of)), (of, np.arange(len(of)))), (self.pools, len(of)))
            for of in (self.pool_of, self.source, self.target)
        ]


def _sum_rows(by: csr_array, values: Floats) -> Floats:
    flat = values.reshape(len(values), int(np.prod(values.shape[1:])))
    return (by @ flat).reshape(-1, *values.shape[1:])


def _partners(sizes: Floats) -> tuple[Ints, Ints]:
    """Draw each pool's partners: a systematic sample by size, each from another start."""
    pool, draw = np.divmod(np.arange(len(sizes) * _PARTNERS), _PARTNERS)
    points = (draw + pool * _GOLDEN_RATIO % 1) / _PARTNERS
    partner = np.searchsorted(sizes.cumsum() / sizes.sum(), points)
    # A pool that draws itself takes the next.
    return pool, (partner + (partner == pool)) % len(sizes)
