"""The detail in which a year's stock was really counted."""

from collections.abc import Sequence

import numpy as np

from cohortes.demography.closing import Grain
from cohortes.demography.cube import AGES
from cohortes.demography.thresholds import threshold
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

_REACH_PER_AGE = threshold("blur_per_age")
_LONGEST_REACH = threshold("longest_blur")
_WEIGHED = threshold("closing_variance_of_weights")
_UNKNOWN = threshold("closing_variance_unknown")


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
