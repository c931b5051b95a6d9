"""A file that gives no unit, against the data set's other tables."""

import numpy as np

from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# The least and the most that a table's count can be, for each person of the population.
_PER_PERSON = {STOCK: (0.2, 5.0), "births": (0.002, 0.07), "deaths": (0.0005, 0.07)}
TABLES_OF_SCALE = tuple(_PER_PERSON)
# Among fewer, chance can take events below any limit.
_FEWEST_PEOPLE = 10_000


def witness_of_thousands(new: list[Layer], others: list[Layer]) -> str | None:
    """Another file, beside which these layers make sense only if they are in thousands."""
    for layer in (layer for layer in new if layer.kind == "count"):
        rivals = [x for x in others if x.kind == "count" and STOCK in (x.topic, layer.topic)]
        for other in sorted(rivals, key=lambda x: abs((x.year or 0) - (layer.year or 0)))[:3]:
            if not (sums := _of_the_same_regions(layer, other)) or not min(sums):
                continue
            mine, theirs = sums
            is_stock = other.topic != STOCK
            low, high = _PER_PERSON[other.topic if is_stock else layer.topic]
            shares = [theirs / (mine * k) if is_stock else mine * k / theirs for k in (1, 1000)]
            is_large = (mine * 1000 if is_stock else theirs) >= _FEWEST_PEOPLE
            if is_large and low <= shares[1] <= high and not low / 3 <= shares[0] <= high * 3:
                return other.file
            return None
    return None


def _of_the_same_regions(*layers: Layer) -> tuple[float, ...]:
    holders = [layer.holders() for layer in layers]
    is_shared = np.all([held >= 0 for held in holders], axis=0)
    inside = [np.setdiff1d(held[is_shared], held[~is_shared]) for held in holders]
    covered = [np.isin(held, kept) for held, kept in zip(holders, inside, strict=True)]
    if not np.array_equal(covered[0], covered[1]):
        return ()
    return tuple(
        float(layer.rows["value"][np.isin(layer.positions(), kept)].sum())
        for layer, kept in zip(layers, inside, strict=True)
    )
