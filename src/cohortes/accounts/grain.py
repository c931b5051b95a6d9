"""The detail in which a year's stock was really counted."""

from collections.abc import Sequence

import numpy as np

from cohortes.demography.closing import Grain
from cohortes.demography.cube import AGES
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# A group blurs its ages over this share of its width, up to a limit.
_REACH_PER_AGE, _LONGEST_REACH = 0.4, 10.0
# Variances per migrant, for a split that only the year's weights give, and one that nothing gives.
_WEIGHED, _UNKNOWN = 10.0, 100.0


def tells_origins(grain: Grain) -> bool:
    return bool((grain.origins < _UNKNOWN).all())


def grain_of(layers: Sequence[Layer], year: int, is_regional: bool) -> Grain:
    tree = layers[0].tree
    regions = len(tree.finest)
    reach = np.full((regions, len(AGES)), _LONGEST_REACH)
    splits = {axis: np.full(regions, _UNKNOWN) for axis in ("sex", "origin")}
    for layer in (x for x in layers if (x.topic, x.year) == (STOCK, year)):
        is_own = layer.names_finest() if is_regional else layer.holders() >= 0
        if layer.kind == "count":
            own = _REACH_PER_AGE * (layer.widths() - 1)
            reach[is_own] = np.minimum(reach, own[layer.holders()])[is_own]
        for axis in layer.columns.intersection(splits):
            variance = 0 if layer.kind == "count" else _WEIGHED
            splits[axis][is_own] = splits[axis][is_own].clip(max=variance)
    return Grain(reach, splits["sex"], splits["origin"], is_regional)
