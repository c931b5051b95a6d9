"""Whether the completed accounts meet the counts. Where they cannot, the data is at fault."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from cohortes.accounts.pairs import Moves
from cohortes.accounts.pools import is_of_pairs
from cohortes.demography.cube import Floats
from cohortes.demography.ledger import Ledger
from cohortes.demography.raking import Margin
from cohortes.demography.reference import Thresholds
from cohortes.diagnostics.faults import Fault
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import NET, STOCK

_EXACT = 1e-6
_Found = Callable[[Layer], tuple[Margin, Floats]]


def missed_stocks(
    layers: Sequence[Layer], year: int, stock: Floats, thresholds: Thresholds
) -> Iterator[Fault]:
    return _first_missed_count(
        _counts(layers, year, STOCK), lambda layer: (layer.margin(), stock), thresholds
    )


def missed_flows(
    layers: Sequence[Layer], year: int, ledger: Ledger, thresholds: Thresholds
) -> Iterator[Fault]:
    flows = dict(ledger.at_age)
    flows[NET] = flows["immigration"] - flows["emigration"] + flows["moves_in"] - flows["moves_out"]

    def found(layer: Layer) -> tuple[Margin, Floats]:
        return layer.margin(), flows[layer.topic]

    for topic in ("births", "deaths", "immigration", "emigration"):
        yield from _first_missed_count(_counts(layers, year, topic), found, thresholds)
    if balances := _counts(layers, year, NET):
        parts = [
            x for t in ("moves", "immigration", "emigration") for x in _counts(layers, year, t)
        ]
        gross = flows["immigration"] + flows["emigration"] + flows["moves_in"] + flows["moves_out"]
        yield from _first_missed_count(balances, found, thresholds, parts, gross)


def missed_moves(
    layers: Sequence[Layer], year: int, moves: Moves, thresholds: Thresholds
) -> Iterator[Fault]:
    def found(layer: Layer) -> tuple[Margin, Floats]:
        if is_of_pairs(layer):
            return moves.layout.margin(layer), moves.pairs
        if "to_region" in layer.columns:
            return layer.at_end("to_region").margin(), moves.arrivals
        return layer.margin(), moves.departures

    return _first_missed_count(_counts(layers, year, "moves"), found, thresholds)


def _counts(layers: Sequence[Layer], year: int, topic: str) -> list[Layer]:
    return [x for x in layers if (x.topic, x.year, x.kind) == (topic, year, "count")]


def _first_missed_count(
    counts: Sequence[Layer],
    found: _Found,
    thresholds: Thresholds,
    parts: Sequence[Layer] = (),
    gross: Floats | None = None,
) -> Iterator[Fault]:
    """A fault for the first layer whose counts the accounts miss.

    Counts of the same people may disagree a little, so the tolerance grows with each rival count.
    """
    for layer in counts:
        margin, cells = found(layer)
        rivals = [other for other in (*counts, *parts) if other is not layer]
        sums = margin.sums(cells)
        size = np.abs(margin.values) if gross is None else margin.sums(gross)
        per_rival = np.maximum(thresholds["count_tolerance"] * size, thresholds["count_rounding"])
        allowed = len(rivals) * per_rival + _EXACT * size.clip(1)
        has_cells = np.bincount(margin.group.ravel(), minlength=len(sums)) > 0
        miss = np.nan_to_num(np.abs(sums - margin.values) / allowed) * has_cells
        if miss.max() > 1:
            yield _fault(layer, int(miss.argmax()), margin, sums, rivals)
            return


def _fault(layer: Layer, group: int, margin: Margin, sums: Floats, rivals: list[Layer]) -> Fault:
    lines = layer.rows["line"][layer.rows["value"] == margin.values[group]]
    files = list(dict.fromkeys(rival.file for rival in reversed(rivals)))
    others = " and ".join(files) if files else "the population that could make them"
    return Fault(
        layer.file,
        f"counts {margin.values[group]:,.7g} in {layer.year}, which contradicts {others}: "
        f"the nearest that fits is {sums[group]:,.7g}",
        "Correct one of them, or name its values `weight` to keep only their shape",
        int(lines.min()) if len(lines) else None,
        "count",
    )
