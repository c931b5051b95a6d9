"""Internal moves: departures, pairs and arrivals, raked in turn until the three agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cohortes.accounts.evidence import Evidence, evidence_for, in_events
from cohortes.accounts.flows import ExposureOf, at_risk, common_factor, complete_flow
from cohortes.accounts.graduation import graduate
from cohortes.accounts.pairs import Classes, Layout, Moves
from cohortes.accounts.pools import fit_to_pools, is_of_pairs
from cohortes.demography.cube import Floats, nation, ratio
from cohortes.demography.links import Links
from cohortes.demography.raking import Margin, has_settled, rake
from cohortes.demography.reference import Reference
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import Layer

TOPIC = "moves"
_MAX_SWEEPS = 300
# This share of the first guess is kept, so that a cell emptied by a shape can still meet a count.
_TRACE = 1e-6


class MovesCompleter:
    """Completes each year's moves. One without data keeps the nearest year's rates."""

    def __init__(
        self,
        layers: Sequence[Layer],
        pools: Sequence[str],
        exposure_of: ExposureOf,
        reference: Reference,
        notes: Notes,
    ) -> None:
        self._layers = [layer for layer in fit_to_pools(layers, pools) if layer.topic == TOPIC]
        self._pool_of = np.unique(np.array(pools, object), return_inverse=True)[1]
        self._exposure_of, self._reference, self._notes = exposure_of, reference, notes
        self._levels = [layer for layer in self._layers if layer.kind != "weight"]
        self._completed: dict[int, Moves] = {}

    def for_year(self, year: int) -> Moves | None:
        if not self._levels:
            text = "no count or rate: moves between regions are part of external migration"
            self._notes.add(TOPIC, "fallback", text, year)
            return None
        dated = {layer.year for layer in self._levels if layer.year}
        nearest = min(dated, key=lambda other: abs(other - year - 0.25), default=year)
        if nearest not in self._completed:
            self._completed[nearest] = self._complete(nearest)
        moves = self._completed[nearest]
        if nearest == year:
            return moves
        text = f"no count: the rates and destinations of {nearest} are kept"
        self._notes.add(TOPIC, "borrowed", text, year)
        growth = self._exposure(year) / self._exposure(nearest)
        return moves.with_departures(moves.departures * growth)

    def _exposure(self, year: int) -> Floats:
        return at_risk(TOPIC, self._exposure_of(year), self._reference.standards)

    def _complete(self, year: int) -> Moves:
        evidence, exposure = evidence_for(self._layers, TOPIC, year), self._exposure(year)
        of_pairs = _filter_layers(evidence, is_of_pairs)
        links = self._links(of_pairs, exposure)
        layout = Layout(links, Classes.finest_in(self._layers, len(links)))
        leaving = _filter_layers(evidence, lambda layer: "to_region" not in layer.columns)
        arriving = _filter_layers(
            evidence, lambda x: "to_region" in x.columns and not is_of_pairs(x)
        )
        departures = complete_flow(leaving, self._exposure_of, self._reference, self._notes).events
        is_peopled = exposure.sum(axis=(1, 2, 3)) > 0.5
        leaving.note_unnamed(self._notes, is_peopled, "estimated from other years or regions")
        pairs = self._prior_pairs(of_pairs, layout, departures)
        moves = Moves(departures, exposure, pairs, layout)
        moves = moves.with_departures(layout.scale_to(departures, links.leaving(pairs)))
        arrivals = moves.arrivals
        for layer in (*arriving.borrowed, *arriving.shapes):
            entered = layer.at_end("to_region")
            margin = graduate(
                entered, in_events(entered, exposure), arrivals, self._reference.thresholds
            )
            arrivals = margin.as_weights(arrivals)
        levels = evidence.counts or evidence.level_rates
        outward, paired, inward = (
            [x for x in (*part.counts, *part.shapes) if x in levels]
            for part in (leaving, of_pairs, arriving)
        )
        counts = _Counts(
            [in_events(layer, exposure) for layer in outward],
            [_pair_margin(layer, layout, exposure) for layer in paired],
            [in_events(layer.at_end("to_region"), exposure) for layer in inward],
        )
        if not (arriving.has_counts or arriving.shapes):
            moves = _rake_moves(moves, counts, follows_arrivals=False)
            return moves.with_departures(moves.departures)
        shaped = _rake_moves(replace(moves, arrivals=arrivals), counts, follows_arrivals=True)
        if not inward:
            # Arrivals were only a shape, which gives way to the counts.
            shaped = replace(
                shaped,
                departures=shaped.departures + _TRACE * moves.departures,
                pairs=shaped.pairs + _TRACE * moves.pairs,
            )
            shaped = _rake_moves(shaped, counts, follows_arrivals=False)
        return _with_matching_arrivals(shaped)

    def _links(self, evidence: Evidence, exposure: Floats) -> Links:
        """The links that moves may take. A pair of wider regions links the largest of each."""
        size, listed = exposure.sum(axis=(1, 2, 3)), [np.zeros((2, 0), np.intp)]
        for layer in (*evidence.counts, *evidence.borrowed, *evidence.shapes):
            members = (layer.tree.members[code] for code in layer.regions)
            largest = np.array([each[size[each].argmax()] for each in members])
            listed.append(largest[[layer.positions("region"), layer.positions("to_region")]])
        links = Links.among(self._pool_of, size, *self._pool_of[np.hstack(listed)])
        if links.pools < len(size):
            text = f"too many regions to pair: moves go through the {links.pools} that hold them"
            self._notes.add(TOPIC, "estimated", text, evidence.year)
        elif len(links) < links.pools * (links.pools - 1):
            text = "too many regions to pair: one that no file names has a few destinations only"
            self._notes.add(TOPIC, "estimated", text, evidence.year)
        return links

    def _prior_pairs(self, evidence: Evidence, layout: Layout, departures: Floats) -> Floats:
        exposure, links = self._exposure(evidence.year), layout.links
        attraction = links.sum_by_pool(exposure.sum(axis=(1, 2, 3), keepdims=True))[links.target]
        pairs = layout.with_rows(attraction * np.ones(layout.classes.shape), departures)
        for layer in (*evidence.borrowed, *evidence.shapes):
            pairs = _pair_margin(layer, layout, exposure).as_weights(pairs)
        evidence.note(self._notes, [*evidence.borrowed, *evidence.shapes])
        if not (evidence.has_counts or evidence.shapes):
            text = "no file has pairs of regions: destinations follow size and arrivals"
            self._notes.add(TOPIC, "estimated", text, evidence.year)
        return pairs


def _filter_layers(evidence: Evidence, keeps: Callable[[Layer], bool]) -> Evidence:
    lists = (evidence.counts, evidence.borrowed, evidence.shapes)
    counts, borrowed, shapes = (list(filter(keeps, layers)) for layers in lists)
    return replace(evidence, counts=counts, borrowed=borrowed, shapes=shapes)


def _pair_margin(layer: Layer, layout: Layout, exposure: Floats) -> Margin:
    margin = layout.margin(layer)
    if layer.kind != "rate":
        return margin
    # A pair's rate is over the exposure of the region left, once however many receive it.
    source, (_, receiver) = layout.links.source, layout.holders(layer)
    _, alike = np.unique(receiver * layout.links.pools + source, return_inverse=True)
    receivers = np.bincount(alike)[alike, None, None, None]
    at_origin = margin.sums(layout.sums(exposure)[source] / receivers)
    return replace(margin, values=margin.values * at_origin)


@dataclass(frozen=True)
class _Counts:
    outward: list[Margin]
    paired: list[Margin]
    inward: list[Margin]


def _rake_moves(prior: Moves, counts: _Counts, follows_arrivals: bool) -> Moves:
    """Rake departures, pairs and arrivals in turn. `missed_moves` refuses any count left unmet."""
    layout, links, arrivals = prior.layout, prior.layout.links, prior.arrivals
    departures, pairs = prior.departures, prior.pairs
    if counts.paired and not counts.outward:
        departures = departures * common_factor(counts.paired[-1], pairs)
    for _ in range(_MAX_SWEEPS):
        before = pairs, departures
        departures = rake(departures, counts.outward, max_sweeps=1)
        pairs = layout.with_rows(pairs, departures)
        if follows_arrivals:
            arrivals = rake(
                _match_national_totals(arrivals, departures), counts.inward, max_sweeps=1
            )
            departures = _match_national_totals(departures, arrivals)
            pairs = layout.with_columns(pairs, arrivals)
        pairs = rake(pairs, counts.paired, max_sweeps=1)
        departures = layout.scale_to(departures, links.leaving(pairs))
        if counts.inward or counts.paired:
            arrivals = layout.scale_to(arrivals, links.entering(pairs))
        # The pairs of pools can settle before the regions in them do.
        is_pooled = links.pools < len(departures)
        if has_settled(before[0], pairs, tolerance=1e-10) and (
            not is_pooled or has_settled(before[1], departures, tolerance=1e-10)
        ):
            break
    return Moves(departures, arrivals, pairs, layout)


def _with_matching_arrivals(moves: Moves) -> Moves:
    """Rake the arrivals to the pairs and to the departures.

    If that does not converge, they take the shape that the departures imply.
    """
    layout, entering = moves.layout, moves.layout.links.entering(moves.pairs)
    implied = moves.destinations.arrivals(moves.departures)
    arrivals = moves.arrivals + _TRACE**2 * implied
    for _ in range(_MAX_SWEEPS):
        arrivals = _match_national_totals(layout.scale_to(arrivals, entering), moves.departures)
        if has_settled(layout.sums(arrivals), entering, tolerance=1e-4):
            return replace(moves, arrivals=arrivals)
    return replace(moves, arrivals=implied)


def _match_national_totals(cube: Floats, other_end: Floats) -> Floats:
    """Scale one end of the moves so that as many of each sex, origin and age arrive as leave."""
    return cube * ratio(nation(other_end), nation(cube))
