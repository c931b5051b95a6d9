"""The tree of regions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortes.demography.cube import Ints


@dataclass(frozen=True)
class RegionTree:
    """`parents` maps each code to its parent's, and the root's to None."""

    parents: Mapping[str, str | None]
    names: Mapping[str, str]

    @cached_property
    def root(self) -> str:
        return next(code for code, parent in self.parents.items() if parent is None)

    @cached_property
    def finest(self) -> list[str]:
        """In the order of the region axis of every cube."""
        return sorted(set(self.parents) - set(self.parents.values()))

    def label(self, code: str) -> str:
        name = self.names.get(code)
        return f"{name} ({code})" if name and name != code else code

    def ancestors(self, code: str) -> list[str]:
        """From the parent up to the root."""
        parent = self.parents[code]
        return [] if parent is None else [parent, *self.ancestors(parent)]

    @cached_property
    def members(self) -> dict[str, Ints]:
        """The positions in `finest` of what each region holds."""
        held: dict[str, list[int]] = {code: [] for code in self.parents}
        for position, code in enumerate(self.finest):
            for holder in (code, *self.ancestors(code)):
                held[holder].append(position)
        return {code: np.array(positions) for code, positions in held.items()}

    def cut(self, most: int) -> list[str]:
        """For each finest region, what holds it on the lowest level with at most `most` regions."""
        lines = [[*reversed(self.ancestors(code)), code] for code in self.finest]
        levels = (
            [line[:depth][-1] for line in lines] for depth in range(max(map(len, lines)), 0, -1)
        )
        return next(holders for holders in levels if len(set(holders)) <= most)

    def holds(self, outer: str, inner: str) -> bool:
        return outer == inner or outer in self.ancestors(inner)

    def under(self, root: str) -> "RegionTree":
        inside = {code: parent for code, parent in self.parents.items() if self.holds(root, code)}
        return RegionTree(inside | {root: None}, self.names)
