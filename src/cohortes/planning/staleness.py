"""Inputs that end years before the base year, and that the projection still rests on."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import Doubt
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK
from cohortes.inputs.residents import residents_near
from cohortes.inputs.seed_files import seed_threshold
from cohortes.scenarios.frame import Frame

# External migration is missing here, since the stocks give its level where no count does.
_WITH_LEVELS = ("births", "deaths", "moves", "naturalisations")
# A stale split puts half as many people at stake as a stale level.
_SPLIT = 0.5
# Headship splits the people, and sizes split the households again.
_SURVEYS = {"headship": _SPLIT, "households": _SPLIT, "household_sizes": _SPLIT**2}


def stale_layers(known: Sequence[Layer], frame: Frame) -> Iterator[Doubt]:
    """Doubt each table whose level or detail ends early. `known` are those up to the base year."""
    members = known[0].tree.members[frame.tree.root]
    axes = ["age", *(["origin"] if frame.origin else [])]
    axes += ["region"] if frame.has_regional_base else []
    for topic in dict.fromkeys(layer.topic for layer in known):
        if topic == "naturalisations" and frame.origin != "nationality":
            continue
        of_topic = [x for x in known if x.topic == topic and (x.holders()[members] >= 0).any()]
        at_stake = (
            1.0
            if topic == STOCK
            else seed_threshold("effect_years") * _yearly_share(of_topic, known)
        )
        levels = [x for x in of_topic if x.kind != "weight" and topic in _WITH_LEVELS]
        if any(x.kind == "count" for x in levels):
            # Beside counts, a rate with no year is only a shape.
            levels = [x for x in levels if x.year]
        if doubts := list(_doubt_if_stale(topic, topic, _dates(levels), at_stake, frame)):
            yield from doubts
            continue
        for axis in axes:
            with_axis = [x for x in of_topic if axis in x.dimensions]
            if topic == STOCK and frame.has_regional_base:
                with_axis = [x for x in with_axis if "region" in x.dimensions] or with_axis
            what = f"the {axis}s of {topic}"
            yield from _doubt_if_stale(topic, what, _dates(with_axis), _SPLIT * at_stake, frame)


def stale_surveys(
    tables: Mapping[str, pa.Table], tree: RegionTree, frame: Frame
) -> Iterator[Doubt]:
    """Doubt old surveys. `tree` is the whole one, as a wider region's survey serves the root."""
    around = {None, *frame.tree.parents, *tree.ancestors(frame.tree.root)}
    for name, at_stake in _SURVEYS.items():
        rows = tables[name].group_by(["year", "file", "region"]).aggregate([]).to_pylist()
        dates = [
            (row["year"], row["file"])
            for row in rows
            if row["region"] in around and (row["year"] or 0) <= frame.base_year
        ]
        if frame.has_headship:
            yield from _doubt_if_stale(name, name, dates, at_stake, frame)


def _dates(layers: Sequence[Layer]) -> list[tuple[int | None, str]]:
    return [(layer.year, layer.file) for layer in layers]


def _doubt_if_stale(
    topic: str, what: str, dates: Sequence[tuple[int | None, str]], at_stake: float, frame: Frame
) -> Iterator[Doubt]:
    """Yield a doubt if the last of `dates` is too old. An undated file is never stale."""
    base_year, root = frame.base_year, frame.tree.root
    last, file = max(((year or base_year, file) for year, file in dates), default=(base_year, ""))
    if (years := base_year - last) >= seed_threshold("stale_years"):
        text = (
            f"the projection rests on {what} in {last}, the last year of {file}. "
            "Add later years if there are any"
        )
        effect = at_stake * seed_threshold("stale_drift") * years or None
        yield Doubt(
            topic,
            f"stale {what}",
            root,
            base_year,
            last,
            years / seed_threshold("stale_years"),
            text,
            effect,
        )


def _yearly_share(flow: Sequence[Layer], known: Sequence[Layer]) -> float:
    """The latest count of a flow, per resident. It is 0 for a table of rates."""
    totals = [(x.year or 0, np.abs(x.rows["value"]).sum()) for x in flow if x.kind == "count"]
    year, events = max(totals, default=(0, 0.0))
    residents = residents_near(known, year)
    return float(events / max(residents.people.sum(), 1)) if residents else 0.0
