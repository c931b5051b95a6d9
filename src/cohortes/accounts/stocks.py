"""The population on 1 January, in every cell."""

from dataclasses import replace

import numpy as np

from cohortes.accounts.evidence import Evidence, still_telling
from cohortes.demography import standards
from cohortes.demography.cube import AGES, OPEN_AGE, SEXES, Floats
from cohortes.demography.lexis import age_one_year
from cohortes.demography.raking import Margin, rake
from cohortes.demography.ungrouping import ungroup
from cohortes.inputs.layers import Layer
from cohortes.notes import Notes

# Only a region that no file splits by origin keeps this guess.
_ORIGIN_SHARES = np.array([0.9, 0.1])


def complete_stock(evidence: Evidence, notes: Notes) -> Floats:
    first = evidence.counts[0]
    shape = (len(first.tree.finest), len(SEXES), first.origins, len(AGES))
    start = standards.survivors()[:, None] * _ORIGIN_SHARES[: first.origins, None]
    cells = np.broadcast_to(start, shape).copy()
    borrowed = still_telling(evidence.borrowed, evidence.counts)
    for layer in [*evidence.counts, *borrowed]:
        cells = _single_ages(layer, evidence.year).as_shape(cells, 1.0)
    for layer in evidence.shapes:
        cells = layer.margin().as_weights(cells)
    evidence.note(notes, [*borrowed, *evidence.shapes])
    if not any(len(layer.first_ages) == len(AGES) for layer in evidence.counts):
        text = "no count is by single age: groups are split by a spline and by the shapes"
        notes.add(evidence.topic, "estimated", text, evidence.year)
    if np.all([layer.holders() < 0 for layer in evidence.counts], axis=0).any():
        text = "regions without a count are carried along cohorts from their nearest year"
        notes.add(evidence.topic, "estimated", text, evidence.year)
    counts = [layer.margin() for layer in evidence.counts]
    return rake(cells, [*evidence.splits().values(), *counts])


def _single_ages(layer: Layer, year: int) -> Margin:
    """The layer's counts by single age, carried along cohorts to `year`."""
    margin = layer.margin()
    if "age" not in layer.columns:
        return margin
    totals = margin.values[:-1].reshape(layer.shape)
    opens = np.zeros(layer.shape, bool)
    opens.flat[layer.first_cells] = opens[..., 0] = True
    survivors = _for_sexes(standards.survivors(), totals)
    tails = np.broadcast_to(survivors, layer.shape)
    single = np.empty(layer.shape)
    groupings = np.packbits(opens, axis=-1).view(f"S{(len(AGES) + 7) // 8}")[..., 0]
    for grouping in np.unique(groupings):
        series = groupings == grouping
        first_ages = np.flatnonzero(opens[series][0])
        single[series] = ungroup(totals[series][:, first_ages], first_ages, tails[series])
    single = along_cohorts(single, year - (layer.year or year))
    return replace(layer.margin(single_ages=True), values=np.append(single, np.nan))


def _for_sexes(by_sex: Floats, cube: Floats) -> Floats:
    return by_sex[:, None] if cube.shape[1] == len(SEXES) else by_sex.mean(axis=0)


def along_cohorts(stock: Floats, years: int) -> Floats:
    """The same cohorts `years` later or earlier, under standard mortality. NaN where unknown."""
    survivors = standards.survivors()
    survival = np.full_like(survivors, np.nan)
    survival[:, 1:] = survivors[:, 1:] / age_one_year(survivors)[:, 1:]
    survival = _for_sexes(survival, stock)
    for _ in range(years):
        stock = age_one_year(stock) * survival
    for _ in range(-years):
        stock = np.roll(stock / survival, -1, axis=-1)
        stock[..., OPEN_AGE - 1 :] = np.nan
    return stock


def between(earlier: Floats, later: Floats, years_after: int, years_before: int) -> Floats:
    """A year without a count, from the two that enclose it."""
    weight = years_after / (years_after + years_before)
    forward, backward = along_cohorts(earlier, years_after), along_cohorts(later, -years_before)
    stock = (1 - weight) * forward + weight * backward
    stock = np.where(np.isnan(forward), backward, stock)
    # Backwards, survival at the oldest ages is too uncertain to divide by.
    same_age = (1 - weight) * earlier + weight * later
    return np.where(np.isnan(stock), same_age, stock)


def year_before(stock: Floats) -> Floats:
    """A first guess at the stock a year before the first count."""
    earlier = along_cohorts(stock, -1)
    return np.where(np.isnan(earlier), stock, earlier)
