"""The detail in which a year's stock was really counted."""

from collections.abc import Sequence

import numpy as np

from cohortes.demography.closing import Grain
from cohortes.demography.cube import AGES
from cohortes.demography.reference import Thresholds
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK


def has_origin_split(grain: Grain, thresholds: Thresholds) -> bool:
    """Whether a count or a weight splits every region's stock by origin."""
    return bool((grain.origins < thresholds["closing_variance_unknown"]).all())


def grain_of(
    layers: Sequence[Layer], year: int, is_regional: bool, thresholds: Thresholds
) -> Grain:
    """The finest detail in which any of the year's stock layers gives each region."""
    tree = layers[0].tree
    regions = len(tree.finest)
    reach = np.full((regions, len(AGES)), thresholds["longest_blur"])
    splits = {
        axis: np.full(regions, thresholds["closing_variance_unknown"]) for axis in ("sex", "origin")
    }
    for layer in (x for x in layers if (x.topic, x.year) == (STOCK, year)):
        is_covered = layer.names_finest() if is_regional else layer.holders() >= 0
        if layer.kind == "count":
            layer_reach = thresholds["blur_per_age"] * (layer.widths() - 1)
            reach[is_covered] = np.minimum(reach, layer_reach[layer.holders()])[is_covered]
        for axis in layer.columns.intersection(splits):
            variance = 0 if layer.kind == "count" else thresholds["closing_variance_of_weights"]
            splits[axis][is_covered] = splits[axis][is_covered].clip(max=variance)
    return Grain(reach, splits["sex"], splits["origin"], is_regional)
