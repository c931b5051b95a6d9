"""The population on 1 January, in every cell.

A layer of another year tells of cohorts and not of ages, so it is never applied as it stands.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from cohortes.accounts.ageing import (
    carried_on,
    cohort_changes,
    first_guess,
    of_same_cohorts,
    regional_growth,
)
from cohortes.accounts.evidence import Evidence, evidence_for, nearest_layers, still_telling
from cohortes.accounts.graduation import graduated
from cohortes.demography import standards
from cohortes.demography.cube import AGES, ORIGIN, SEXES, Floats, ratio
from cohortes.demography.raking import Margin, met
from cohortes.demography.thresholds import threshold
from cohortes.demography.ungrouping import ungroup
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# Only a region that no file splits by origin keeps this guess.
_ORIGIN_SHARES = np.array([0.9, 0.1])
_ORIGIN_SWEEPS = 10
_CARRIED_SHARE = threshold("carried_share")


def complete_stock(
    layers: Sequence[Layer], year: int, earlier: Mapping[int, Floats], notes: Notes
) -> Floats:
    """`earlier` are the stocks completed so far. They supply the detail that the year lacks."""
    evidence = evidence_for(layers, STOCK, year)
    lenders = [x for x in layers if x.topic == STOCK and _adds_detail(x, evidence)]
    with_ages = [x for x in (*lenders, *evidence.counts, *evidence.shapes) if "age" in x.columns]
    are_grouped = not any(layer.has_single_ages for layer in with_ages)
    if earlier and any((x.year or 0) <= max(earlier) for x in lenders):
        cells = _from_earlier_stocks(evidence, earlier, lenders, are_grouped)
        text = "the detail that its counts lack is carried on from the year before, along cohorts"
        notes.add(STOCK, "estimated", text, year)
    else:
        cells = _from_layers(evidence, lenders)
        aged = {
            x.year for x in layers if (x.topic, x.kind) == (STOCK, "count") and "age" in x.columns
        }
        if are_grouped and year - 1 in earlier and {year - 1, year} <= aged:
            cells = _with_last_years_cohorts(cells, evidence, earlier)
    evidence.note(notes, [*still_telling(evidence.borrowed, evidence.counts), *evidence.shapes])
    if not any(len(layer.first_ages) == len(AGES) for layer in evidence.counts):
        text = "no count is by single age: groups are split by a spline and by the shapes"
        notes.add(STOCK, "estimated", text, year)
    evidence.note_unnamed(notes, np.array(True), "carried along cohorts from the nearest year")
    # What a lent shape tells is in the cells by now. Restated, it keeps its turn among the shapes.
    shapes = [_restated(x, cells) if _is_lent(x, year) else x for x in evidence.shapes]
    for position, layer in enumerate(shapes):
        cells = _fitted_after(cells, layer, evidence.shapes[:position], year)
    splits = replace(evidence, shapes=shapes).splits(cells)
    for layer in evidence.counts:
        cells = _fitted_after(cells, layer, evidence.shapes, year)
    return met(cells, splits, [layer.margin() for layer in evidence.counts])


def _is_lent(layer: Layer, year: int) -> bool:
    """Whether the layer has the ages of another year."""
    return layer.year not in (year, None) and "age" in layer.columns


def _adds_detail(layer: Layer, evidence: Evidence) -> bool:
    own = evidence.counts
    if layer.kind != "count":
        own = [*own, *(x for x in evidence.shapes if x.year == evidence.year)]
    return _is_lent(layer, evidence.year) and not any(x.refines(layer) for x in own)


def _from_earlier_stocks(
    evidence: Evidence, earlier: Mapping[int, Floats], lenders: Sequence[Layer], are_grouped: bool
) -> Floats:
    """The latest stock, carried on, and drawn towards the next layers that have more detail."""
    year, last, changes = evidence.year, max(earlier), cohort_changes(earlier, are_grouped)
    if not np.any([layer.names_finest() for layer in evidence.counts], axis=0).all():
        changes = changes * regional_growth(earlier, changes)
    cells = carried_on(earlier[last], changes, year - last)
    unspent = [x for x in lenders if (x.year or 0) > last]
    ageless = [x for x in evidence.borrowed if (x.year or 0) > year and "age" not in x.columns]
    for layer in still_telling(ageless, evidence.counts):
        cells = _fitted(cells, layer)
    for layer in _in_turn(unspent, year):
        years = (layer.year or year) - year
        then = carried_on(cells, changes, years) if years > 0 else first_guess(cells, years)
        fitted = _ungrouped_if_finest(then, layer, lenders)
        wanted, found = (cube.sum(axis=(1, 2, 3), keepdims=True) for cube in (fitted, then))
        factor = of_same_cohorts(ratio(fitted, then, 1), years)
        factor = np.where(np.isnan(factor), ratio(wanted, found, 1), factor)
        # A cohort's gap opens evenly over the years. For the newborn it is one of births.
        share = np.where(year - last > AGES, 1, (year - last) / (year - last + max(years, 0)))
        cells = cells * (1 + share * (factor - 1))
    return cells


def _from_layers(evidence: Evidence, lenders: Sequence[Layer]) -> Floats:
    """A standard population, fitted to the year's counts and to the cohorts of other years."""
    first, year = evidence.counts[0], evidence.year
    shape = (len(first.tree.finest), len(SEXES), first.origins, len(AGES))
    start = standards.survivors()[:, None] * _ORIGIN_SHARES[: first.origins, None]
    cells = np.broadcast_to(start, shape).copy()
    ageless = [x for x in evidence.borrowed if "age" not in x.columns]
    for layer in [*evidence.counts, *still_telling(ageless, evidence.counts)]:
        cells = _single_ages(layer).as_shape(cells, 1.0)
    applied: list[Layer] = []
    for layer in _in_turn(lenders, year):
        years = (layer.year or year) - year
        then = first_guess(cells, years)
        factor = of_same_cohorts(ratio(_ungrouped_if_finest(then, layer, applied), then, 1), years)
        # Ages that no cohort of the layer reaches keep the share that they have in it.
        same_age = _ungrouped_if_finest(cells, layer, applied)
        cells = np.where(np.isnan(factor), same_age, cells * factor)
        applied.append(layer)
    return cells


def _with_last_years_cohorts(
    ungrouped: Floats, evidence: Evidence, earlier: Mapping[int, Floats]
) -> Floats:
    """A new spline each year breaks the cohorts, and carrying them alone never forgets an error."""
    carried = carried_on(earlier[evidence.year - 1], cohort_changes(earlier, are_grouped=True), 1)
    for layer in evidence.counts:
        carried = _fitted(carried, layer)
    return _CARRIED_SHARE * carried + (1 - _CARRIED_SHARE) * ungrouped


def _in_turn(lenders: Sequence[Layer], year: int) -> list[Layer]:
    """Each file's nearest year: counts with the nearest last, and then shapes in file order."""
    nearest = nearest_layers(lenders, year)
    counts = [layer for layer in nearest if layer.kind == "count"]
    counts.sort(key=lambda layer: -abs((layer.year or year) - year))
    return [*still_telling(counts, []), *(layer for layer in nearest if layer.kind != "count")]


def _fitted(cells: Floats, layer: Layer) -> Floats:
    margin = graduated(layer, layer.margin(), cells)
    return margin.as_shape(cells, 1.0) if layer.kind == "count" else margin.as_weights(cells)


def _fitted_after(cells: Floats, layer: Layer, shapes: Sequence[Layer], year: int) -> Floats:
    """A split by origin leaves the regions the ages that a shape of the same year gave them.

    Else more native children in the nation would add children wherever foreigners are few.
    """
    fitted, both = _fitted(cells, layer), {"region", "age"}
    has_ages = any(shape.year == year and shape.dimensions >= both for shape in shapes)
    if not has_ages or "origin" not in layer.columns or layer.dimensions >= both:
        return fitted
    groups = layer.margin(single_ages="age" in layer.columns)
    everyone = replace(groups, group=np.broadcast_to(groups.group[:, :, :1], cells.shape))
    people = _met_by(everyone, fitted).fit(cells).sum(axis=ORIGIN, keepdims=True)
    by_origin = _met_by(groups, fitted)
    for _ in range(_ORIGIN_SWEEPS):
        fitted = by_origin.fit(fitted * ratio(people, fitted.sum(axis=ORIGIN, keepdims=True)))
    return fitted


def _met_by(margin: Margin, cells: Floats) -> Margin:
    return replace(margin, values=margin.sums(cells))


def _ungrouped_if_finest(cells: Floats, layer: Layer, others: Sequence[Layer]) -> Floats:
    """A spline through a count's groups would wipe out the finer ages that `others` gave."""
    if layer.kind == "count" and all(layer.first_ages >= other.first_ages for other in others):
        return _single_ages(layer).as_shape(cells, 1.0)
    return _fitted(cells, layer)


def _restated(layer: Layer, cells: Floats) -> Layer:
    """The layer's rows, with the values that the cells have."""
    values = layer.margin().sums(cells)[layer.first_cells]
    return replace(layer, rows=layer.rows.assign(value=values))


def _single_ages(layer: Layer) -> Margin:
    """The layer's counts by single age."""
    margin = layer.margin()
    if "age" not in layer.columns:
        return margin
    totals = margin.values[:-1].reshape(layer.shape)
    opens = np.zeros(layer.shape, bool)
    opens.flat[layer.first_cells] = opens[..., 0] = True
    survivors = standards.survivors()
    survivors = survivors[:, None] if "sex" in layer.columns else survivors.mean(axis=0)
    tails = np.broadcast_to(survivors, layer.shape)
    single = np.empty(layer.shape)
    groupings = np.packbits(opens, axis=-1).view(f"S{(len(AGES) + 7) // 8}")[..., 0]
    for grouping in np.unique(groupings):
        series = groupings == grouping
        first_ages = np.flatnonzero(opens[series][0])
        single[series] = ungroup(totals[series][:, first_ages], first_ages, tails[series])
    return replace(layer.margin(single_ages=True), values=np.append(single, np.nan))
