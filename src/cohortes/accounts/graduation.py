"""Figures for age groups, applied smoothly."""

from dataclasses import replace

import numpy as np

from cohortes.demography.cube import AGES, Floats, ratio
from cohortes.demography.raking import Margin
from cohortes.demography.reference import Thresholds
from cohortes.inputs.layers import Layer

_SWEEPS = 8
_ROUNDING = 0.4


def graduate(layer: Layer, margin: Margin, cells: Floats, thresholds: Thresholds) -> Margin:
    """Split the layer's `margin` into single ages, as `cells` times a smooth factor.

    The factor's logarithm runs smoothly between the groups' centres. A fixed number of sweeps
    brings it close to the groups' totals, and a last scaling meets them exactly.
    """
    starts = np.array(sorted({0, *layer.first_ages, *(layer.rows["age_to"] + 1)} - {len(AGES)}))
    if len(starts) in (1, len(AGES)):
        return margin
    by_age = layer.margin(single_ages=True)
    prior = by_age.sums(cells)[:-1].reshape(layer.shape)
    groups = Margin(layer.groups(), margin.values)
    plain = groups.fit(prior)
    has_factor = ((margin.values > 0) & (groups.sums(prior) > 0))[groups.group[..., starts]]
    weights = _interpolation_weights(starts, plain.sum(axis=(0, 1, 2)))
    weight_sums = has_factor @ weights
    smooth = prior
    for _ in range(_SWEEPS):
        factors = ratio(margin.values, groups.sums(smooth), 1)[groups.group[..., starts]]
        logs = np.log(np.where(has_factor, factors, 1))
        smooth = smooth * np.exp(ratio(logs @ weights, weight_sums))
    limit = thresholds["largest_bend"]
    bend = ratio(groups.fit(smooth), plain, 1).clip(*np.exp([-limit, limit]))
    values = np.where(np.isnan(margin.values)[groups.group], np.nan, groups.fit(plain * bend))
    return replace(margin, group=by_age.group, values=np.append(values, np.nan))


def _interpolation_weights(starts: np.ndarray, mass: Floats) -> Floats:
    """The weight of each group at each age, for a smooth line through the groups' centres."""
    mass = mass + 1e-9 * (mass.max() or 1)
    centres = np.add.reduceat(mass * AGES, starts) / np.add.reduceat(mass, starts)
    weights = np.array([np.interp(AGES, centres, unit) for unit in np.eye(len(starts))])
    # A corner at a centre would show as a second peak, so it is rounded over the group's width.
    widths = np.diff(starts, append=len(AGES))
    reach = np.repeat(_ROUNDING * (widths - 1).clip(1e-3, 5), widths)
    kernel = np.exp(-(((AGES[:, None] - AGES) / reach) ** 2) / 2)
    return weights @ (kernel / kernel.sum(axis=0))
