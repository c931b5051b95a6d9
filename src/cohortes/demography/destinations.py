"""Where those who leave a region go."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortes.demography.cube import Floats, Ints


@dataclass(frozen=True)
class Destinations:
    """Shares (class, from, to) that sum to 1 over `to`, and the class of each sex, origin and age.

    Most data has one class, so no array by region, region and age is ever formed for it.
    """

    shares: Floats
    class_of_cell: Ints

    @cached_property
    def _place_in_class(self) -> Ints:
        member = self.class_of_cell.ravel()[:, None] == np.arange(len(self.shares))
        return member.cumsum(axis=0)[member] - 1

    def arrivals(self, departures: Floats) -> Floats:
        leaving = departures.reshape(len(departures), -1)
        if len(self.shares) == 1:
            return (self.shares[0].T @ leaving).reshape(departures.shape)
        classes, places = self.class_of_cell.ravel(), self._place_in_class
        by_class = np.zeros((len(self.shares), places.max() + 1, len(leaving)))
        by_class[classes, places] = leaving.T
        return (by_class @ self.shares)[classes, places].T.reshape(departures.shape)

    def pairs(self, departures: Floats) -> Floats:
        """Moves (from, to), of all classes together."""
        member = self.class_of_cell.ravel()[:, None] == np.arange(len(self.shares))
        by_class = departures.reshape(len(departures), -1) @ member
        return np.einsum("fc,cft->ft", by_class, self.shares)


@dataclass(frozen=True)
class Pool(Destinations):
    """Those who leave any region are shared out alike: `shares` is a cube that sums to 1 over them.

    It takes any number of paths at once, on a leading axis.
    """

    def arrivals(self, departures: Floats) -> Floats:
        return self.shares * departures.sum(axis=-4, keepdims=True)
