"""Moves from region to region, by class of sex, origin and age."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortes.demography.cube import AGES, SEXES, Floats, Ints, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.raking import Margin
from cohortes.inputs.layers import Layer, spans

# Arrivals by age refine the classes only while the array of pairs stays this small.
_LARGEST_REFINED = 600_000


def is_of_pairs(layer: Layer) -> bool:
    return {"region", "to_region"} <= layer.columns


@dataclass(frozen=True)
class Classes:
    """The groups of people whose destinations the data tells apart.

    An array of pairs has the axes from, to, sex, origin and age band.
    """

    sexes: int
    origins: int
    first_ages: Ints

    @classmethod
    def telling_apart(cls, layers: Sequence[Layer], regions: int) -> "Classes":
        pairs = [layer for layer in layers if is_of_pairs(layer)]
        refined = cls._of([layer for layer in layers if "to_region" in layer.columns])
        fits = np.prod(refined.shape) * regions**2 <= _LARGEST_REFINED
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

    def scaled(self, cube: Floats, totals: Floats) -> Floats:
        return cube * self.spread(ratio(totals, self.sums(cube)))

    def destinations(self, pairs: Floats, origins: int) -> Destinations:
        shares = ratio(pairs, pairs.sum(axis=1, keepdims=True)).reshape(*pairs.shape[:2], -1)
        classes = np.arange(shares.shape[-1]).reshape(self.shape)[..., self.band_of_age]
        cells = np.broadcast_to(classes, (len(SEXES), origins, len(AGES)))
        return Destinations(np.moveaxis(shares, -1, 0).copy(), cells)

    def margin(self, layer: Layer) -> Margin:
        """A layer of pairs as groups of the array. Moves within a named region are left free."""
        named, sexes, origins, _ = layer.shape
        shape = (named, named, sexes, origins, len(self.first_ages))
        size, rows = int(np.prod(shape)), layer.rows
        youngest, oldest = (self.band_of_age[rows[end]] for end in ("age_from", "age_to"))
        ends = layer.positions("region"), layer.positions("to_region")
        first = np.ravel_multi_index((*ends, rows["sex"], rows["origin"], youngest), shape)
        group = np.arange(size)
        cells, row = spans(first, oldest - youngest + 1)
        group[cells] = first[row]
        values = np.append(np.zeros(size), np.nan)
        values[first] = rows["value"]
        source, target = layer.holders()[:, None], layer.holders()[None, :]
        is_free = ((source < 0) | (target < 0) | (source == target))[..., None, None, None]
        by_finest = np.where(is_free, size, group.reshape(shape)[source, target])
        return Margin(np.broadcast_to(by_finest, (*is_free.shape[:2], *self.shape)).copy(), values)


@dataclass(frozen=True)
class Moves:
    """A year's moves. Departures and arrivals are cubes by age at the move."""

    departures: Floats
    arrivals: Floats
    pairs: Floats
    classes: Classes

    @cached_property
    def destinations(self) -> Destinations:
        return self.classes.destinations(self.pairs, self.departures.shape[2])

    def with_departures(self, departures: Floats) -> "Moves":
        """Other departures, to the same destinations."""
        pairs = with_rows(self.pairs, self.classes.sums(departures))
        return Moves(departures, self.destinations.arrivals(departures), pairs, self.classes)


def with_rows(pairs: Floats, departures: Floats) -> Floats:
    return pairs * ratio(departures, pairs.sum(axis=1))[:, None]


def with_columns(pairs: Floats, arrivals: Floats) -> Floats:
    return pairs * ratio(arrivals, pairs.sum(axis=0))[None]
