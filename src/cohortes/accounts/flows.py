"""A year's events in every cell, by age at the event."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cohortes.accounts.evidence import Evidence, drop_superseded, in_events
from cohortes.accounts.graduation import graduate
from cohortes.demography.cube import AGES, FEMALE, FOREIGN, Floats, nation, ratio
from cohortes.demography.raking import Margin, rake_with_shapes
from cohortes.demography.reference import STANDARD_TOTAL_FERTILITY, Reference, Standards, Thresholds
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import Layer

ExposureOf = Callable[[int], Floats]
# An event can happen in a cell that is empty on both 1 Januaries.
_TRACE_OF_EXPOSURE = 1e-9


@dataclass(frozen=True)
class Flow:
    """`levels` are the margins that fix the year's size, and `sources` their layers.

    With none, the flow still `has_level` if it borrows another year's. It `has_origin` if
    any file splits it so.
    """

    events: Floats
    levels: list[Margin]
    sources: list[Layer]
    has_level: bool
    has_origin: bool


def at_risk(topic: str, exposure: Floats, standards: Standards) -> Floats:
    """The exposure of the people to whom the topic's events can happen."""
    exposure = np.where(exposure > 0, exposure, _TRACE_OF_EXPOSURE)
    if topic == "births":
        return exposure[:, FEMALE, None] * standards.sex_shares_at_birth[:, None, None]
    if topic == "naturalisations":
        return exposure * (np.arange(exposure.shape[2]) == FOREIGN)[:, None]
    return exposure


def _standard_rates(topic: str, reference: Reference) -> Floats:
    standards = reference.standards
    match topic:
        case "births":
            return STANDARD_TOTAL_FERTILITY * standards.fertility_calendar
        case "deaths":
            return standards.death_rates[:, None]
        case "naturalisations":
            return np.full(len(AGES), 0.01)
    return reference.thresholds["nominal_migration_index"] * standards.migration_calendar


def standard_events(topic: str, exposure: Floats, reference: Reference) -> Floats:
    """The events that the standard schedule gives on `exposure`.

    Immigrants do not come from the residents, so a small region's age structure is first shrunk
    towards that of all regions.
    """
    people = at_risk(topic, exposure, reference.standards)
    if topic == "immigration":
        size = people.sum(axis=(1, 2, 3), keepdims=True)
        structure = nation(people) / people.sum()
        prior_size = reference.thresholds["small_region"]
        people = size * (people + prior_size * structure) / (size + prior_size)
    return people * _standard_rates(topic, reference)


def complete_flow(
    evidence: Evidence, exposure_of: ExposureOf, reference: Reference, notes: Notes
) -> Flow:
    """Start from standard events, apply borrowed years and shapes, and rake to the counts."""
    topic, year = evidence.topic, evidence.year
    standards, thresholds = reference.standards, reference.thresholds
    exposure = at_risk(topic, exposure_of(year), standards)
    events = standard_events(topic, exposure_of(year), reference)
    borrowed = drop_superseded(evidence.borrowed, evidence.counts)
    for layer in borrowed:
        exposure_then = at_risk(topic, exposure_of(layer.year or year), standards)
        events = _borrow_rates(layer, events, exposure, exposure_then, thresholds)
    level_rates = evidence.level_rates
    for layer in evidence.shapes:
        margin = graduate(layer, in_events(layer, exposure), events, thresholds)
        events = margin.as_shape(events, 1.0) if layer in level_rates else margin.as_weights(events)
    evidence.note(notes, [*borrowed, *evidence.shapes])
    _note_standard(evidence, notes)
    if topic != "moves":
        is_peopled = exposure_of(year).sum(axis=(1, 2, 3)) > 0
        evidence.note_unnamed(notes, is_peopled, "estimated from other years or regions")
    sources = evidence.counts or level_rates
    levels = [in_events(layer, exposure) for layer in sources]
    splits = evidence.splits(events, thresholds, exposure) if evidence.counts else []
    if evidence.counts:
        events = events * common_factor(levels[-1], events)
    for layer, level in zip(sources, levels, strict=True):
        events = graduate(layer, level, events, thresholds).as_shape(events, 1.0)
    has_origin = any("origin" in x.columns for x in (*evidence.counts, *borrowed, *evidence.shapes))
    return Flow(
        rake_with_shapes(events, splits, levels),
        levels,
        sources,
        bool(levels or borrowed),
        has_origin,
    )


def common_factor(margin: Margin, cells: Floats) -> float:
    """The one factor that brings the cells to the margin's total, where it has values."""
    is_given = ~np.isnan(margin.values)
    return float(ratio(margin.values[is_given].sum(), margin.sums(cells)[is_given].sum())) or 1.0


def _borrow_rates(
    layer: Layer, events: Floats, exposure: Floats, exposure_then: Floats, thresholds: Thresholds
) -> Floats:
    """Give `events` the pattern of rates that the layer has in its year, and keep their level."""
    margin = layer.margin()
    then = ratio(events, exposure) * exposure_then
    factor = common_factor(margin, then)
    expected = factor * margin.sums(then)
    pseudo = thresholds["pseudo_events"] if layer.topic in ("births", "deaths") else 1e-9
    relative = np.nan_to_num((margin.values + pseudo) / (expected + pseudo), nan=1)
    smooth = graduate(layer, replace(margin, values=relative * expected), then, thresholds)
    return events * ratio(smooth.fit(then), then)


def _note_standard(evidence: Evidence, notes: Notes) -> None:
    layers = [*evidence.counts, *evidence.borrowed, *evidence.shapes]
    if layers and not any("age" in layer.columns for layer in layers):
        text = "no file has ages: they follow a standard schedule"
        notes.add(evidence.topic, "fallback", text, evidence.year)
    elif layers and not any(layer.has_single_ages for layer in layers):
        text = "age groups are split by exposure and a standard schedule"
        notes.add(evidence.topic, "estimated", text, evidence.year)
    if evidence.topic != "moves" and evidence.counts:
        shape = layers[0].origins, len(layers[0].tree.finest)
        for axis, size in zip(("origin", "region"), shape, strict=True):
            if size > 1 and not any(axis in layer.dimensions for layer in layers):
                text = f"no file is by {axis}: the split starts from equal rates"
                notes.add(evidence.topic, "estimated", text, evidence.year)
