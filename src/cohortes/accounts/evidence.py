"""Which layers of a table inform a year, and in what order they apply."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from cohortes.accounts.graduation import graduate
from cohortes.demography.cube import Bools, Floats
from cohortes.demography.raking import Margin
from cohortes.demography.reference import Thresholds
from cohortes.diagnostics.notes import Notes, listed
from cohortes.inputs.layers import AXES, Layer


@dataclass(frozen=True)
class Evidence:
    """`borrowed` are the counts of other years, the nearest last. `shapes` follow file order."""

    topic: str
    year: int
    counts: list[Layer]
    borrowed: list[Layer]
    shapes: list[Layer]

    @property
    def level_rates(self) -> list[Layer]:
        """The rates that set the level: those of this year, or of any if there is no count."""
        return [
            layer
            for layer in self.shapes
            if layer.kind == "rate" and (layer.year == self.year or not self.has_counts)
        ]

    @property
    def has_counts(self) -> bool:
        return bool(self.counts or self.borrowed)

    def splits(
        self, cells: Floats, thresholds: Thresholds, exposure: Floats | None = None
    ) -> list[Margin]:
        """For each axis that no count has, the last shape that has it, to keep in the raking."""
        counted = {axis for layer in self.counts for axis in layer.dimensions}
        last = {axis: layer for layer in self.shapes for axis in layer.dimensions - counted}
        splits: list[Margin] = []
        for axis in (axis for axis in AXES if axis in last):
            smooth = graduate(last[axis], in_events(last[axis], exposure), cells, thresholds)
            splits.append(
                replace(last[axis].split([axis]), group=smooth.group, values=smooth.values)
            )
        return splits

    def note(self, notes: Notes, used: Sequence[Layer]) -> None:
        """Note which of the `used` layers are of another year, and which splits are estimated."""
        for layer in used:
            if layer.year not in (self.year, None):
                text = f"{layer.file} lacks the year, and lends its shape from {layer.year}"
                notes.add(self.topic, "borrowed", text, self.year)
                notes.record_loan(self.topic, layer.file, self.year, layer.year or self.year)
        counted = {axis for layer in self.counts for axis in layer.dimensions}
        shaped = {axis: layer.file for layer in self.shapes for axis in sorted(layer.dimensions)}
        for axis, file in shaped.items():
            if self.counts and axis not in counted:
                text = f"no count is by {axis}: the split follows {file}"
                notes.add(self.topic, "estimated", text, self.year)

    def note_unnamed(self, notes: Notes, is_peopled: Bools, outcome: str) -> None:
        """Note the inhabited regions that no count of the year covers."""
        if self.counts:
            is_unnamed = np.all([layer.holders() < 0 for layer in self.counts], axis=0)
            codes = np.array(self.counts[0].tree.finest)[is_unnamed & is_peopled]
            if len(codes):
                text = f"no count names {listed(codes)}: {outcome}"
                notes.add(self.topic, "estimated", text, self.year)


def evidence_for(layers: Sequence[Layer], topic: str, year: int) -> Evidence:
    nearest = nearest_layers([layer for layer in layers if layer.topic == topic], year)
    counts = [layer for layer in nearest if layer.kind == "count"]
    borrowed = [layer for layer in counts if layer.year != year]
    return Evidence(
        topic,
        year,
        sorted((layer for layer in counts if layer.year == year), key=lambda x: len(x.rows)),
        sorted(borrowed, key=lambda layer: -_distance(layer, year)),
        [layer for layer in nearest if layer.kind != "count"],
    )


def nearest_layers(layers: Sequence[Layer], year: int) -> list[Layer]:
    files = groupby(layers, lambda layer: layer.file)
    return [layer for _, of_file in files for layer in _nearest(list(of_file), year)]


def _nearest(of_file: list[Layer], year: int) -> list[Layer]:
    """The nearest year's layers, after those of further years that name other regions."""
    chosen: list[Layer] = []
    named: set[str] = set()
    for layer in sorted(of_file, key=lambda layer: _distance(layer, year)):
        if layer.year == year or not named.issuperset(layer.regions):
            chosen.append(layer)
            named.update(layer.regions)
    return sorted(chosen, key=lambda layer: -_distance(layer, year))


def _distance(layer: Layer, year: int) -> float:
    """The years between the layer and `year`. A tie goes to the later layer."""
    return 0 if layer.year is None else abs(layer.year - year - 0.25)


def in_events(layer: Layer, exposure: Floats | None) -> Margin:
    """The layer as a margin, with rates turned into the events that they imply."""
    margin = layer.margin()
    if layer.kind != "rate" or exposure is None:
        return margin
    return replace(margin, values=margin.values * margin.sums(exposure))


def drop_superseded(borrowed: Sequence[Layer], counts: Sequence[Layer]) -> list[Layer]:
    """Drop the borrowed layers whose shape a later one, or a count, would wholly overwrite."""
    return [
        layer
        for position, layer in enumerate(borrowed)
        if not any(later.refines(layer) for later in (*borrowed[position + 1 :], *counts))
    ]
