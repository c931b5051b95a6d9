"""The population as the files count it, for checks that come before the accounts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Floats, Ints, ratio
from cohortes.demography.tree import RegionTree
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK


@dataclass(frozen=True)
class Residents:
    """`people` are those of the regions that a file names, and `holders` is as in a layer."""

    year: int
    people: Floats
    holders: Ints
    tree: RegionTree

    def of(self, code: str) -> float:
        """The residents of a region, or NaN where the file does not count it separately."""
        holders = self.holders[self.tree.members[code]]
        named = np.unique(holders)
        is_apart = named[0] >= 0 and np.isin(self.holders, named).sum() == len(holders)
        return float(self.people[named].sum()) if is_apart else np.nan


def residents_near(layers: Sequence[Layer], year: int) -> Residents | None:
    """The residents of the count nearest to `year`, among those that name the most regions."""
    counts = [x for x in layers if (x.topic, x.kind) == (STOCK, "count")]
    if not counts:
        return None
    layer = min(counts, key=lambda x: (-len(x.regions), abs((x.year or 0) - year)))
    people = np.bincount(layer.positions(), layer.rows["value"]).astype(float)
    return Residents(layer.year or year, people, layer.holders(), layer.tree)


def share_aged_from(layers: Sequence[Layer], year: int, age: int) -> float:
    """The share of all residents who are `age` or older. An age group is spread evenly."""
    with_ages = [x for x in layers if x.topic == STOCK and "age" in x.columns]
    if not with_ages:
        return 1.0
    rows = min(with_ages, key=lambda x: abs((x.year or year) - year)).rows
    inside = ((rows["age_to"] + 1 - age) / (rows["age_to"] + 1 - rows["age_from"])).clip(0, 1)
    return float(ratio((rows["value"] * inside).sum(), rows["value"].sum(), 1))
