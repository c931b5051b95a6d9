"""A year's events in every cell, by age at the event."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cohortes.accounts.evidence import Evidence, in_events, still_telling
from cohortes.accounts.graduation import graduated
from cohortes.demography import standards
from cohortes.demography.cube import AGES, FEMALE, FOREIGN, Floats, nation, ratio
from cohortes.demography.raking import Margin, met
from cohortes.demography.thresholds import threshold
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import Layer

ExposureOf = Callable[[int], Floats]
# An event can befall a cell that is empty on both 1 Januaries.
_TRACE_OF_EXPOSURE = 1e-9
_PSEUDO_EVENTS = dict.fromkeys(("births", "deaths"), threshold("pseudo_events"))
_NOMINAL_INDEX = threshold("nominal_migration_index")
_SMALL_REGION = threshold("small_region")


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


def at_risk(topic: str, exposure: Floats) -> Floats:
    exposure = np.where(exposure > 0, exposure, _TRACE_OF_EXPOSURE)
    if topic == "births":
        return exposure[:, FEMALE, None] * standards.SEX_SHARES_AT_BIRTH[:, None, None]
    if topic == "naturalisations":
        return exposure * (np.arange(exposure.shape[2]) == FOREIGN)[:, None]
    return exposure


def _standard_rates(topic: str) -> Floats:
    match topic:
        case "births":
            return standards.TOTAL_FERTILITY * standards.fertility_calendar()
        case "deaths":
            return standards.death_rates()[:, None]
        case "naturalisations":
            return np.full(len(AGES), 0.01)
    return _NOMINAL_INDEX * standards.migration_calendar()


def standard_events(topic: str, exposure: Floats) -> Floats:
    """Arrivals owe nothing to who is there, so a small region's follow everyone's structure."""
    people = at_risk(topic, exposure)
    if topic == "immigration":
        size = people.sum(axis=(1, 2, 3), keepdims=True)
        structure = nation(people) / people.sum()
        people = size * (people + _SMALL_REGION * structure) / (size + _SMALL_REGION)
    return people * _standard_rates(topic)


def complete_flow(evidence: Evidence, exposure_of: ExposureOf, notes: Notes) -> Flow:
    topic, year = evidence.topic, evidence.year
    exposure = at_risk(topic, exposure_of(year))
    events = standard_events(topic, exposure_of(year))
    borrowed = still_telling(evidence.borrowed, evidence.counts)
    for layer in borrowed:
        events = _as_rates(layer, events, exposure, at_risk(topic, exposure_of(layer.year or year)))
    level_rates = evidence.level_rates
    for layer in evidence.shapes:
        margin = graduated(layer, in_events(layer, exposure), events)
        events = margin.as_shape(events, 1.0) if layer in level_rates else margin.as_weights(events)
    evidence.note(notes, [*borrowed, *evidence.shapes])
    _note_standard(evidence, notes)
    if topic != "moves":
        is_peopled = exposure_of(year).sum(axis=(1, 2, 3)) > 0
        evidence.note_unnamed(notes, is_peopled, "estimated from other years or regions")
    sources = evidence.counts or level_rates
    levels = [in_events(layer, exposure) for layer in sources]
    splits = evidence.splits(events, exposure) if evidence.counts else []
    if evidence.counts:
        events = events * common_factor(levels[-1], events)
    for layer, level in zip(sources, levels, strict=True):
        events = graduated(layer, level, events).as_shape(events, 1.0)
    has_origin = any("origin" in x.columns for x in (*evidence.counts, *borrowed, *evidence.shapes))
    return Flow(met(events, splits, levels), levels, sources, bool(levels or borrowed), has_origin)


def common_factor(margin: Margin, cells: Floats) -> float:
    """What brings the cells to the margin's level. Regions that it does not name take it too."""
    is_given = ~np.isnan(margin.values)
    return float(ratio(margin.values[is_given].sum(), margin.sums(cells)[is_given].sum())) or 1.0


def _as_rates(layer: Layer, events: Floats, exposure: Floats, exposure_then: Floats) -> Floats:
    margin = layer.margin()
    then = ratio(events, exposure) * exposure_then
    factor = common_factor(margin, then)
    expected = factor * margin.sums(then)
    pseudo = _PSEUDO_EVENTS.get(layer.topic, 1e-9)
    relative = np.nan_to_num((margin.values + pseudo) / (expected + pseudo), nan=1)
    smooth = graduated(layer, replace(margin, values=relative * expected), then)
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
