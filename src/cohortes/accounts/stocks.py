"""The population on 1 January, in every cell.

A layer of another year describes the same cohorts at other ages, so it is shifted before use.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from cohortes.accounts.ageing import (
    carry_forward,
    cohort_change_ratios,
    of_same_cohorts,
    regional_growth,
    shift_stock,
)
from cohortes.accounts.evidence import Evidence, drop_superseded, evidence_for, nearest_layers
from cohortes.accounts.graduation import graduate
from cohortes.demography.cube import AGES, ORIGIN, SEXES, Floats, ratio
from cohortes.demography.raking import Margin, rake_with_shapes
from cohortes.demography.reference import Reference, Standards, Thresholds
from cohortes.demography.ungrouping import ungroup
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# Only a region that no file splits by origin keeps this guess.
_ORIGIN_SHARES = np.array([0.9, 0.1])
_ORIGIN_SWEEPS = 10


def complete_stock(
    layers: Sequence[Layer],
    year: int,
    earlier: Mapping[int, Floats],
    reference: Reference,
    notes: Notes,
) -> Floats:
    """`earlier` are the stocks completed so far. They supply the detail that the year lacks."""
    evidence, thresholds = evidence_for(layers, STOCK, year), reference.thresholds
    lenders = [x for x in layers if x.topic == STOCK and _adds_detail(x, evidence)]
    with_ages = [x for x in (*lenders, *evidence.counts, *evidence.shapes) if "age" in x.columns]
    are_grouped = not any(layer.has_single_ages for layer in with_ages)
    if earlier and any((x.year or 0) <= max(earlier) for x in lenders):
        cells = _from_earlier_stocks(evidence, earlier, lenders, are_grouped, reference)
        text = "the detail that its counts lack is carried on from the year before, along cohorts"
        notes.add(STOCK, "estimated", text, year)
    else:
        cells = _from_layers(evidence, lenders, reference)
        aged = {
            x.year for x in layers if (x.topic, x.kind) == (STOCK, "count") and "age" in x.columns
        }
        if are_grouped and year - 1 in earlier and {year - 1, year} <= aged:
            cells = _with_last_years_cohorts(cells, evidence, earlier, reference)
    evidence.note(notes, [*drop_superseded(evidence.borrowed, evidence.counts), *evidence.shapes])
    if not any(len(layer.first_ages) == len(AGES) for layer in evidence.counts):
        text = "no count is by single age: groups are split by a spline and by the shapes"
        notes.add(STOCK, "estimated", text, year)
    evidence.note_unnamed(notes, np.array(True), "carried along cohorts from the nearest year")
    # A shape of another year is already in the cells. It takes their values, and keeps its turn.
    shapes = [
        _with_values_of(x, cells) if _has_ages_of_another_year(x, year) else x
        for x in evidence.shapes
    ]
    for position, layer in enumerate(shapes):
        cells = _fit_keeping_ages(cells, layer, evidence.shapes[:position], year, thresholds)
    splits = replace(evidence, shapes=shapes).splits(cells, thresholds)
    for layer in evidence.counts:
        cells = _fit_keeping_ages(cells, layer, evidence.shapes, year, thresholds)
    return rake_with_shapes(cells, splits, [layer.margin() for layer in evidence.counts])


def _has_ages_of_another_year(layer: Layer, year: int) -> bool:
    """Whether the layer has the ages of another year."""
    return layer.year not in (year, None) and "age" in layer.columns


def _adds_detail(layer: Layer, evidence: Evidence) -> bool:
    """Whether a layer of another year has detail that the year's layers lack."""
    of_this_year = evidence.counts
    if layer.kind != "count":
        of_this_year = [*of_this_year, *(x for x in evidence.shapes if x.year == evidence.year)]
    return _has_ages_of_another_year(layer, evidence.year) and not any(
        x.refines(layer) for x in of_this_year
    )


def _from_earlier_stocks(
    evidence: Evidence,
    earlier: Mapping[int, Floats],
    lenders: Sequence[Layer],
    are_grouped: bool,
    reference: Reference,
) -> Floats:
    """The latest stock, carried on, and drawn towards the next layers that have more detail."""
    year, last, standards = evidence.year, max(earlier), reference.standards
    changes = cohort_change_ratios(earlier, are_grouped, reference)
    if not np.any([layer.names_finest() for layer in evidence.counts], axis=0).all():
        changes = changes * regional_growth(earlier, changes, reference)
    cells = carry_forward(earlier[last], changes, year - last, standards)
    later_lenders = [x for x in lenders if (x.year or 0) > last]
    ageless = [x for x in evidence.borrowed if (x.year or 0) > year and "age" not in x.columns]
    for layer in drop_superseded(ageless, evidence.counts):
        cells = _fit(cells, layer, reference.thresholds)
    for layer in _order_lenders(later_lenders, year):
        years = (layer.year or year) - year
        if years > 0:
            then = carry_forward(cells, changes, years, standards)
        else:
            then = shift_stock(cells, years, standards)
        fitted = _fit_or_ungroup(then, layer, lenders, reference)
        wanted, found = (cube.sum(axis=(1, 2, 3), keepdims=True) for cube in (fitted, then))
        factor = of_same_cohorts(ratio(fitted, then, 1), years)
        factor = np.where(np.isnan(factor), ratio(wanted, found, 1), factor)
        # A cohort's gap grows evenly over the years. That of a newborn cohort is there from birth.
        share = np.where(year - last > AGES, 1, (year - last) / (year - last + max(years, 0)))
        cells = cells * (1 + share * (factor - 1))
    return cells


def _from_layers(evidence: Evidence, lenders: Sequence[Layer], reference: Reference) -> Floats:
    """A standard population, fitted to the year's counts and to the cohorts of other years."""
    first, year, standards = evidence.counts[0], evidence.year, reference.standards
    shape = (len(first.tree.finest), len(SEXES), first.origins, len(AGES))
    start = standards.survivors[:, None] * _ORIGIN_SHARES[: first.origins, None]
    cells = np.broadcast_to(start, shape).copy()
    ageless = [x for x in evidence.borrowed if "age" not in x.columns]
    for layer in [*evidence.counts, *drop_superseded(ageless, evidence.counts)]:
        cells = _single_ages(layer, standards).as_shape(cells, 1.0)
    applied: list[Layer] = []
    for layer in _order_lenders(lenders, year):
        years = (layer.year or year) - year
        then = shift_stock(cells, years, standards)
        fitted = _fit_or_ungroup(then, layer, applied, reference)
        factor = of_same_cohorts(ratio(fitted, then, 1), years)
        # Ages that no cohort of the layer reaches keep the share that they have in it.
        same_age = _fit_or_ungroup(cells, layer, applied, reference)
        cells = np.where(np.isnan(factor), same_age, cells * factor)
        applied.append(layer)
    return cells


def _with_last_years_cohorts(
    ungrouped: Floats, evidence: Evidence, earlier: Mapping[int, Floats], reference: Reference
) -> Floats:
    """Average the year's spline with last year's cohorts.

    A new spline each year would break the cohorts, and carrying them alone would keep every error.
    """
    changes = cohort_change_ratios(earlier, are_grouped=True, reference=reference)
    carried = carry_forward(earlier[evidence.year - 1], changes, 1, reference.standards)
    for layer in evidence.counts:
        carried = _fit(carried, layer, reference.thresholds)
    weight = reference.thresholds["carried_share"]
    return weight * carried + (1 - weight) * ungrouped


def _order_lenders(lenders: Sequence[Layer], year: int) -> list[Layer]:
    """Each file's nearest year, in the order to apply: counts, nearest last, and then shapes."""
    nearest = nearest_layers(lenders, year)
    counts = [layer for layer in nearest if layer.kind == "count"]
    counts.sort(key=lambda layer: -abs((layer.year or year) - year))
    return [*drop_superseded(counts, []), *(layer for layer in nearest if layer.kind != "count")]


def _fit(cells: Floats, layer: Layer, thresholds: Thresholds) -> Floats:
    margin = graduate(layer, layer.margin(), cells, thresholds)
    return margin.as_shape(cells, 1.0) if layer.kind == "count" else margin.as_weights(cells)


def _fit_keeping_ages(
    cells: Floats, layer: Layer, shapes: Sequence[Layer], year: int, thresholds: Thresholds
) -> Floats:
    """Fit to `layer`, keeping the regions' ages if a shape of the same year gave them.

    Otherwise a national split with more native children would add children wherever foreigners are
    few.
    """
    fitted, both = _fit(cells, layer, thresholds), {"region", "age"}
    has_ages = any(shape.year == year and shape.dimensions >= both for shape in shapes)
    if not has_ages or "origin" not in layer.columns or layer.dimensions >= both:
        return fitted
    groups = layer.margin(single_ages="age" in layer.columns)
    everyone = replace(groups, group=np.broadcast_to(groups.group[:, :, :1], cells.shape))
    people = _margin_of(everyone, fitted).fit(cells).sum(axis=ORIGIN, keepdims=True)
    by_origin = _margin_of(groups, fitted)
    for _ in range(_ORIGIN_SWEEPS):
        fitted = by_origin.fit(fitted * ratio(people, fitted.sum(axis=ORIGIN, keepdims=True)))
    return fitted


def _margin_of(margin: Margin, cells: Floats) -> Margin:
    return replace(margin, values=margin.sums(cells))


def _fit_or_ungroup(
    cells: Floats, layer: Layer, others: Sequence[Layer], reference: Reference
) -> Floats:
    """Fit to `layer`, by a spline only if none of the `others` has finer ages to lose."""
    if layer.kind == "count" and all(layer.first_ages >= other.first_ages for other in others):
        return _single_ages(layer, reference.standards).as_shape(cells, 1.0)
    return _fit(cells, layer, reference.thresholds)


def _with_values_of(layer: Layer, cells: Floats) -> Layer:
    """The layer's rows, with the values that the cells have."""
    values = layer.margin().sums(cells)[layer.first_cells]
    return replace(layer, rows=layer.rows.assign(value=values))


def _single_ages(layer: Layer, standards: Standards) -> Margin:
    """The layer's counts by single age."""
    margin = layer.margin()
    if "age" not in layer.columns:
        return margin
    totals = margin.values[:-1].reshape(layer.shape)
    opens = np.zeros(layer.shape, bool)
    opens.flat[layer.first_cells] = opens[..., 0] = True
    survivors = standards.survivors
    survivors = survivors[:, None] if "sex" in layer.columns else survivors.mean(axis=0)
    tails = np.broadcast_to(survivors, layer.shape)
    single = np.empty(layer.shape)
    groupings = np.packbits(opens, axis=-1).view(f"S{(len(AGES) + 7) // 8}")[..., 0]
    for grouping in np.unique(groupings):
        series = groupings == grouping
        first_ages = np.flatnonzero(opens[series][0])
        single[series] = ungroup(totals[series][:, first_ages], first_ages, tails[series])
    return replace(layer.margin(single_ages=True), values=np.append(single, np.nan))
