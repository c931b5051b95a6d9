"""Moves from region to region, by class of sex, origin and age."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortes.accounts.pools import is_of_pairs
from cohortes.demography.cube import AGES, SEXES, Floats, Ints, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.links import Links
from cohortes.demography.raking import Margin
from cohortes.inputs.layers import Layer, spans

# Arrivals by age refine the classes only while the array of pairs stays this small.
_LARGEST_REFINED = 600_000


@dataclass(frozen=True)
class Classes:
    """The groups of people whose destinations the data tells apart."""

    sexes: int
    origins: int
    first_ages: Ints

    @classmethod
    def finest_in(cls, layers: Sequence[Layer], links: int) -> "Classes":
        pairs = [layer for layer in layers if is_of_pairs(layer)]
        refined = cls._of([layer for layer in layers if "to_region" in layer.columns])
        fits = np.prod(refined.shape) * links <= _LARGEST_REFINED
        return refined if fits else cls._of(pairs)

    @classmethod
    def _of(cls, layers: Sequence[Layer]) -> "Classes":
        sexes, origins = (1 + any(a in x.columns for x in layers) for a in ("sex", "origin"))
        bounds = {0}.union(*({*x.first_ages, *(x.rows["age_to"].unique() + 1)} for x in layers))
        return cls(sexes, origins, np.array(sorted(bounds - {len(AGES)})))

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.sexes, self.origins, len(self.first_ages)

    @cached_property
    def band_of_age(self) -> Ints:
        return np.searchsorted(self.first_ages, AGES, side="right") - 1

    def sums(self, cube: Floats) -> Floats:
        pooled = tuple(axis for axis, size in ((1, self.sexes), (2, self.origins)) if size == 1)
        return np.add.reduceat(cube, self.first_ages, axis=-1).sum(axis=pooled, keepdims=True)

    def spread(self, by_class: Floats) -> Floats:
        """A value for each class, repeated over its ages."""
        return by_class[..., self.band_of_age]

    def of_cells(self, origins: int) -> Ints:
        classes = np.arange(np.prod(self.shape)).reshape(self.shape)[..., self.band_of_age]
        return np.broadcast_to(classes, (len(SEXES), origins, len(AGES)))


@dataclass(frozen=True)
class Layout:
    """The axes of an array of pairs: link, sex, origin and age band."""

    links: Links
    classes: Classes

    def sums(self, cube: Floats) -> Floats:
        return self.links.sum_by_pool(self.classes.sums(cube))

    def spread(self, by_pool: Floats) -> Floats:
        return self.classes.spread(by_pool[self.links.pool_of])

    def scale_to(self, cube: Floats, totals: Floats) -> Floats:
        return cube * self.spread(ratio(totals, self.sums(cube)))

    def with_rows(self, pairs: Floats, departures: Floats) -> Floats:
        return pairs * ratio(self.sums(departures), self.links.leaving(pairs))[self.links.source]

    def with_columns(self, pairs: Floats, arrivals: Floats) -> Floats:
        return pairs * ratio(self.sums(arrivals), self.links.entering(pairs))[self.links.target]

    def destinations(self, pairs: Floats, arrivals: Floats, origins: int) -> Destinations:
        """`arrivals`, by finest region, share out those who enter a pool."""
        links = self.links
        shares = ratio(pairs, links.leaving(pairs)[links.source])
        shares = shares.reshape(len(links), int(np.prod(self.classes.shape)))
        cells = self.classes.of_cells(origins)
        return Destinations(links, shares, cells, links.shares_in_pool(arrivals))

    def holders(self, layer: Layer) -> tuple[Ints, Ints]:
        """The positions of the named regions that hold each link's two ends, or -1."""
        of_pool = np.empty(self.links.pools, np.intp)
        of_pool[self.links.pool_of] = layer.holders()
        return of_pool[self.links.source], of_pool[self.links.target]

    def margin(self, layer: Layer) -> Margin:
        """A layer of pairs as groups of the array. Moves within a named region are left free."""
        named, sexes, origins, _ = layer.shape
        rows, (source, target) = layer.rows, self.holders(layer)
        listed = layer.positions("region") * named + layer.positions("to_region")
        found, pair = np.unique(np.append(listed, source * named + target), return_inverse=True)
        shape = (len(found), sexes, origins, len(self.classes.first_ages))
        size = int(np.prod(shape))
        youngest, oldest = (self.classes.band_of_age[rows[end]] for end in ("age_from", "age_to"))
        cell = pair[: len(rows)], rows["sex"], rows["origin"], youngest
        first = np.ravel_multi_index(cell, shape)
        group = np.arange(size)
        cells, row = spans(first, oldest - youngest + 1)
        group[cells] = first[row]
        values = np.append(np.zeros(size), np.nan)
        values[first] = rows["value"]
        is_free = ((source < 0) | (target < 0) | (source == target))[:, None, None, None]
        by_link = np.where(is_free, size, group.reshape(shape)[pair[len(rows) :]])
        return Margin(np.broadcast_to(by_link, (len(source), *self.classes.shape)).copy(), values)


@dataclass(frozen=True)
class Moves:
    """A year's moves. Departures and arrivals are cubes by age at the move."""

    departures: Floats
    arrivals: Floats
    pairs: Floats
    layout: Layout

    @cached_property
    def destinations(self) -> Destinations:
        arrivals = self.arrivals.sum(axis=(1, 2, 3))
        return self.layout.destinations(self.pairs, arrivals, self.departures.shape[2])

    def with_departures(self, departures: Floats) -> "Moves":
        """Other departures, to the same destinations."""
        pairs = self.layout.with_rows(self.pairs, departures)
        return Moves(departures, self.destinations.arrivals(departures), pairs, self.layout)
