"""Counts that describe the same people must agree."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, islice

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cohortes.demography.cube import Bools
from cohortes.diagnostics.faults import Fault
from cohortes.inputs.layers import Layer
from cohortes.inputs.seed_files import seed_threshold
from cohortes.inputs.sheet import LISTED_FAULTS


def disagreements(layers: Iterable[Layer]) -> list[Fault]:
    by_files: dict[tuple[str, str], list[Fault]] = defaultdict(list)
    for one, other in _comparable_pairs(layers):
        by_files[one.file, other.file].extend(islice(_differing_counts(one, other), LISTED_FAULTS))
    return [fault for faults in by_files.values() for fault in faults[:LISTED_FAULTS]]


def _comparable_pairs(layers: Iterable[Layer]) -> Iterator[tuple[Layer, Layer]]:
    by_year = defaultdict(list)
    for layer in layers:
        if layer.kind == "count":
            by_year[layer.topic, layer.year].append(layer)
    for one, other in (pair for group in by_year.values() for pair in combinations(group, 2)):
        if one.topic != "moves":
            yield one, other
            continue
        for end in ("region", "to_region"):
            at_one, at_other = _moves_at(one, end), _moves_at(other, end)
            if at_one and at_other:
                yield at_one, at_other


def _moves_at(layer: Layer, end: str) -> Layer | None:
    """All the departures or arrivals that a layer of moves implies, if it implies them."""
    places = layer.columns & {"region", "to_region"}
    if len(places) == 2:
        return layer.at_end(end) if layer.regions == layer.tree.finest else None
    if places and end not in places:
        # One end says nothing of the other but its total, and only if it names every region.
        (named_end,) = places
        seen = layer.at_end(named_end) if named_end == "to_region" else layer
        return seen.sum_regions() if (seen.holders() >= 0).all() else None
    return layer.at_end(end) if "to_region" in places else layer


def _differing_counts(one: Layer, other: Layer) -> Iterator[Fault]:
    """Compare the smallest sets of cells that are whole groups in both layers."""
    left, right = one.margin(), other.margin()
    offset, size = len(left.values), len(left.values) + len(right.values)
    links = (np.ones(left.group.size, bool), (left.group.ravel(), right.group.ravel() + offset))
    count, block = connected_components(coo_array(links, shape=(size, size)), directed=False)
    in_one = np.bincount(block[:offset], left.values, count)
    in_other = np.bincount(block[offset:], right.values, count)
    allowed = np.maximum(
        seed_threshold("count_tolerance") * np.abs([in_one, in_other]).max(axis=0),
        seed_threshold("count_rounding"),
    )
    for found in np.flatnonzero(np.abs(in_one - in_other) > allowed):
        rows = block[one.first_cells] == found
        other_rows = block[other.first_cells + offset] == found
        yield Fault(
            one.file,
            f"counts {in_one[found]:,.7g} in {one.year}, but {other.file} counts "
            f"{in_other[found]:,.7g} of the same ({_where(other, other_rows)})",
            "Correct one of them, or name its values `weight` to keep only their shape",
            int(one.rows["line"][rows].min()) if rows.any() else None,
            "count",
        )


def _where(layer: Layer, rows: Bools) -> str:
    lines = layer.rows["line"][rows]
    if lines.empty:
        return "it has no such row"
    return f"line {lines.min()}" + (f" and {len(lines) - 1} more" if len(lines) > 1 else "")
