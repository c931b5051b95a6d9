"""Inputs that end years before the base year, and that the projection still rests on."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa

from cohortes.demography.thresholds import threshold
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import Doubt
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK
from cohortes.inputs.residents import residents_near
from cohortes.scenarios.frame import Frame

_STALE_YEARS, _DRIFT = threshold("stale_years"), threshold("stale_drift")
_EFFECT_YEARS = threshold("effect_years")
# External migration is missing here, since the stocks give its level where no count does.
_WITH_LEVELS = ("births", "deaths", "moves", "naturalisations")
_SPLIT = 0.5
# Headship splits the people, and sizes split the households again.
_SURVEYS = {"headship": _SPLIT, "households": _SPLIT, "household_sizes": _SPLIT**2}


def stale_layers(known: Sequence[Layer], frame: Frame) -> Iterator[Doubt]:
    """`known` are the layers up to the base year."""
    members = known[0].tree.members[frame.tree.root]
    axes = ["age", *(["origin"] if frame.origin else [])]
    axes += ["region"] if frame.has_regional_base else []
    for topic in dict.fromkeys(layer.topic for layer in known):
        if topic == "naturalisations" and frame.origin != "nationality":
            continue
        own = [x for x in known if x.topic == topic and (x.holders()[members] >= 0).any()]
        at_stake = 1.0 if topic == STOCK else _EFFECT_YEARS * _yearly_share(own, known)
        levels = [x for x in own if x.kind != "weight" and topic in _WITH_LEVELS]
        if any(x.kind == "count" for x in levels):
            # Beside counts, a rate with no year is only a shape.
            levels = [x for x in levels if x.year]
        if doubts := list(_if_stale(topic, topic, _dates(levels), at_stake, frame)):
            yield from doubts
            continue
        for axis in axes:
            telling = [x for x in own if axis in x.dimensions]
            if topic == STOCK and frame.has_regional_base:
                telling = [x for x in telling if "region" in x.dimensions] or telling
            what = f"the {axis}s of {topic}"
            yield from _if_stale(topic, what, _dates(telling), _SPLIT * at_stake, frame)


def stale_surveys(
    tables: Mapping[str, pa.Table], tree: RegionTree, frame: Frame
) -> Iterator[Doubt]:
    """`tree` is the whole one, as a wider region's survey stands for the root."""
    around = {None, *frame.tree.parents, *tree.ancestors(frame.tree.root)}
    for name, at_stake in _SURVEYS.items():
        rows = tables[name].group_by(["year", "file", "region"]).aggregate([]).to_pylist()
        dates = [
            (row["year"], row["file"])
            for row in rows
            if row["region"] in around and (row["year"] or 0) <= frame.base_year
        ]
        if frame.has_headship:
            yield from _if_stale(name, name, dates, at_stake, frame)


def _dates(layers: Sequence[Layer]) -> list[tuple[int | None, str]]:
    return [(layer.year, layer.file) for layer in layers]


def _if_stale(
    topic: str, what: str, dates: Sequence[tuple[int | None, str]], at_stake: float, frame: Frame
) -> Iterator[Doubt]:
    """A file with no year serves every year."""
    base_year, root = frame.base_year, frame.tree.root
    last, file = max(((year or base_year, file) for year, file in dates), default=(base_year, ""))
    if (years := base_year - last) >= _STALE_YEARS:
        text = (
            f"the projection rests on {what} in {last}, the last year of {file}. "
            "Add later years if there are any"
        )
        effect = at_stake * _DRIFT * years or None
        yield Doubt(
            topic, f"stale {what}", root, base_year, last, years / _STALE_YEARS, text, effect
        )


def _yearly_share(flow: Sequence[Layer], known: Sequence[Layer]) -> float:
    """The latest count of a flow, per resident. It is 0 for a table of rates."""
    totals = [(x.year or 0, np.abs(x.rows["value"]).sum()) for x in flow if x.kind == "count"]
    year, events = max(totals, default=(0, 0.0))
    residents = residents_near(known, year)
    return float(events / max(residents.people.sum(), 1)) if residents else 0.0
