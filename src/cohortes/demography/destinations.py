"""Where those who leave a region go."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from cohortes.demography.cube import Floats, Ints
from cohortes.demography.links import MOST_FULLY_LINKED, Links


@dataclass(frozen=True)
class Destinations:
    """Shares (link, class) that sum to 1 over a pool's links, and the class of each cell.

    Most data has one class, so no array by region, region and age is ever formed for it.
    `arrival_shares` has each region's share of those who enter its pool.
    """

    links: Links
    shares: Floats
    class_of_cell: Ints
    arrival_shares: Floats

    @classmethod
    def of_matrices(cls, shares: Floats, class_of_cell: Ints) -> "Destinations":
        """From shares by class, region left and region entered."""
        regions = shares.shape[1]
        links = Links.complete(np.arange(regions))
        return cls(links, shares[:, links.source, links.target].T, class_of_cell, np.ones(regions))

    @cached_property
    def matrices(self) -> Floats:
        shares = np.zeros((self.shares.shape[1], self.links.pools, self.links.pools))
        shares[:, self.links.source, self.links.target] = self.shares.T
        return shares

    def arrivals(self, departures: Floats) -> Floats:
        leaving = departures.reshape(len(departures), -1)
        if self.links.pools == len(departures):
            return self._entering(leaving).reshape(departures.shape)
        of_pool = self._entering(self.links.sum_by_pool(leaving))[self.links.pool_of]
        return (of_pool * self.arrival_shares[:, None]).reshape(departures.shape)

    def pairs(self, departures: Floats) -> Floats:
        """The moves along each link, of all classes together."""
        by_class = self.links.sum_by_pool(
            departures.reshape(len(departures), -1) @ self._is_in_class
        )
        return np.einsum("lc,lc->l", by_class[self.links.source], self.shares)

    def _entering(self, leaving: Floats) -> Floats:
        if self.links.pools > MOST_FULLY_LINKED:
            entering = np.empty_like(leaving)
            for shares, cells in self._sparse_classes:
                entering[:, cells] = shares @ leaving[:, cells]
            return entering
        if len(self.matrices) == 1:
            return self.matrices[0].T @ leaving
        classes, places = self.class_of_cell.ravel(), self._place_in_class
        by_class = np.zeros((len(self.matrices), places.max() + 1, len(leaving)))
        by_class[classes, places] = leaving.T
        return (by_class @ self.matrices)[classes, places].T

    @cached_property
    def _is_in_class(self) -> Floats:
        return np.eye(self.shares.shape[1])[self.class_of_cell.ravel()]

    @cached_property
    def _place_in_class(self) -> Ints:
        return self._is_in_class.cumsum(axis=0)[self._is_in_class > 0].astype(np.intp) - 1

    @cached_property
    def _sparse_classes(self) -> list[tuple[csr_array, Ints | slice]]:
        ends, shape = (self.links.target, self.links.source), (self.links.pools,) * 2
        classes: list[tuple[csr_array, Ints | slice]] = []
        for shares, cells in zip(self.shares.T, self._is_in_class.T, strict=True):
            matrix = csr_array((shares, ends), shape)
            matrix.eliminate_zeros()
            classes.append((matrix, slice(None) if cells.all() else np.flatnonzero(cells)))
        return classes


@dataclass(frozen=True)
class OnePool:
    """Those who leave any region are shared out alike: `shares` is a cube that sums to 1 over them.

    It takes any number of paths at once, on a leading axis.
    """

    shares: Floats

    def arrivals(self, departures: Floats) -> Floats:
        return self.shares * departures.sum(axis=-4, keepdims=True)


class TwoRegions:
    """Whoever leaves one enters the other."""

    def arrivals(self, departures: Floats) -> Floats:
        return departures[::-1]
