"""The accounts of part of the tree. Moves across its border become external migration."""

from dataclasses import replace

import numpy as np

from cohortes.accounts.history import ObservedYear
from cohortes.accounts.pairs import Layout, Moves
from cohortes.demography.cube import Floats, Ints, ratio
from cohortes.demography.ledger import Ledger


def within(observed: ObservedYear, members: Ints) -> ObservedYear:
    """Cut a year's accounts down to the finest regions `members`."""
    cut = ObservedYear(observed.year, observed.stock[members], True)
    ledger, moves = observed.ledger, observed.moves
    if ledger is None or not observed.has_regional_flows:
        return cut
    by_cohort = {name: flow[members] for name, flow in ledger.by_cohort.items()}
    at_age = {name: flow[members] for name, flow in ledger.at_age.items()}
    from_abroad = by_cohort["immigration"]
    if moves is not None:
        pairs, layout, staying = _inner_pairs(moves, members)
        moves = Moves(at_age["moves_out"], at_age["moves_in"], pairs, layout)
        by_cohort, at_age = (
            _externalise_border_moves(flows, moves, staying) for flows in (by_cohort, at_age)
        )
        moves = moves.with_departures(at_age["moves_out"])
    ledger = Ledger(cut.stock, ledger.population_end[members], by_cohort, at_age)
    return replace(
        cut,
        ledger=ledger,
        has_regional_flows=True,
        moves=moves,
        from_rest=by_cohort["immigration"] - from_abroad,
        step=None if observed.step is None else observed.step[members],
    )


def _inner_pairs(moves: Moves, members: Ints) -> tuple[Floats, Layout, Floats]:
    """The pairs among the members, and the share of each one's departures that they hold."""
    whole = moves.layout.links
    links, is_kept = whole.within(members)
    is_member = np.isin(np.arange(len(whole.pool_of)), members)
    inside = (
        whole.sum_by_pool(moves.destinations.arrival_shares * is_member)[whole.target] * is_kept
    )
    pairs = moves.pairs * inside[:, None, None, None]
    staying = moves.layout.spread(ratio(whole.leaving(pairs), whole.leaving(moves.pairs)))
    return pairs[is_kept], Layout(links, moves.layout.classes), staying[members]


def _externalise_border_moves(
    flows: dict[str, Floats], inner: Moves, staying: Floats
) -> dict[str, Floats]:
    moves_out = flows["moves_out"] * staying
    moves_in = inner.destinations.arrivals(moves_out)
    return flows | {
        "moves_out": moves_out,
        "moves_in": moves_in,
        "emigration": flows["emigration"] + np.maximum(flows["moves_out"] - moves_out, 0),
        "immigration": flows["immigration"] + np.maximum(flows["moves_in"] - moves_in, 0),
    }
