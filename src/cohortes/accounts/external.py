"""External migration: its prior, and its closing against the stocks."""

from dataclasses import replace

import numpy as np

from cohortes.accounts.flows import standard_events
from cohortes.accounts.grain import tells_origins
from cohortes.accounts.year import EXTERNAL, OpenYear, short_of, younger_share
from cohortes.demography.closing import (
    Grain,
    close_accounts,
    fitted,
    in_triangles,
    of_cohorts,
    triangles,
)
from cohortes.demography.cube import FOREIGN, Floats, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.raking import Margin
from cohortes.demography.recurrence import Recurrence
from cohortes.demography.thresholds import threshold
from cohortes.diagnostics.notes import Notes

# Stages of life. A flow with no data is sized by the net change of each.
_STAGES = np.array([0, 15, 25, 35, 50, 65])
_TURNOVER = threshold("turnover")
_CHANCE = threshold("pattern_chance")
_COUNTED_BLUR = threshold("pattern_counted_error")
_UNGROUPED_BLUR = threshold("pattern_ungrouped_error")
_MOST_WITHDRAWN = threshold("pattern_most_withdrawn")
_LEAST_ORIGIN = threshold("least_origin_share")
# Of the standard schedule: what keeps every cell within the estimation's reach.
_TRACE = 1e-3
_SWEEPS, _ORIGIN_SWEEPS = 10, 4


def closed(opened: OpenYear, net: Floats, grain: Grain, past: Recurrence, notes: Notes) -> Ledger:
    """The ledger with the external flows that explain `net`. `past` ends with this year."""
    ledger, flows = opened.ledger, [opened.flows[topic] for topic in EXTERNAL]
    margins = [flow.levels for flow in flows]
    shares: list[Floats | float] = [0.5, younger_share(ledger.population, ledger.population_end)]
    prior = np.stack(list(map(triangles, (x.events * x.has_level for x in flows), shares)))
    if grain.is_counted and grain.is_regional:
        prior = _with_pattern(prior, _sharp(past, prior, ledger, grain), [not x for x in margins])
    gap = net - _net(prior) if grain.is_counted else np.zeros_like(net)
    for balance in opened.balances:
        gap = gap + short_of(balance, (prior[0] - prior[1]).sum(axis=0) + gap, opened.exposure)
    for position, (topic, flow) in enumerate(zip(EXTERNAL, flows, strict=True)):
        schedule = standard_events(topic, opened.exposure)
        is_free = np.all([np.isnan(m.values)[m.group] for m in flow.levels], axis=0)
        guess = _guess(gap * (1 - 2 * position), flow.events + _TRACE * schedule, grain)
        prior[position] += triangles(is_free * (guess + _TRACE * schedule), shares[position])
        prior[position] = fitted(prior[position], flow.levels)
        notes.add(topic, "estimated", _how(opened, bool(flow.levels), any(margins)), opened.year)
    unsplit = [bool(flow.levels) and not flow.has_origin for flow in flows]
    if any(unsplit) and net.shape[2] > 1 and grain.is_counted and tells_origins(grain):
        prior = _split_by_origin(prior, unsplit, net, margins)
    prior = _meeting(prior, opened.balances, margins)
    found = close_accounts(prior, margins, opened.balances, net, ledger, grain)
    return replace(
        ledger,
        by_cohort=ledger.by_cohort | dict(zip(EXTERNAL, map(of_cohorts, found), strict=True)),
        at_age=ledger.at_age | dict(zip(EXTERNAL, found.sum(axis=1), strict=True)),
    )


def _net(prior: Floats) -> Floats:
    return of_cohorts(prior[0] - prior[1])


def _sharp(past: Recurrence, prior: Floats, ledger: Ledger, grain: Grain) -> Floats:
    people, flows = ledger.cohort_exposure, ledger.by_cohort
    events = of_cohorts(prior.sum(axis=0)) + flows["deaths"] + flows["births"]
    blur = np.where(grain.reach > 0, _UNGROUPED_BLUR, _COUNTED_BLUR)[:, None, None] * people
    variance = 1 + events + _CHANCE * people
    sharp = past.sharp(variance, blur)
    if grain.origins.any():
        # Origins that no count tells apart share one pattern.
        sharp = sharp.sum(axis=2, keepdims=True) * ratio(people, people.sum(axis=2, keepdims=True))
    # A pattern ends with the people that it moved.
    return sharp.clip(-ledger.population_start, ledger.population_end)


def _with_pattern(prior: Floats, sharp: Floats, are_free: list[bool]) -> Floats:
    """A gain is first fewer departures and then more arrivals, and a loss the reverse."""
    changed = prior.copy()
    halves = ratio(1, of_cohorts(np.ones_like(prior[0])))
    for position, wanted in enumerate((np.maximum(sharp, 0), np.maximum(-sharp, 0))):
        opposite = of_cohorts(prior[1 - position])
        withdrawn = np.minimum(wanted, _MOST_WITHDRAWN * opposite) * (not are_free[1 - position])
        changed[1 - position] -= prior[1 - position] * in_triangles(ratio(withdrawn, opposite))
        changed[position] += in_triangles((wanted - withdrawn) * halves)
    return changed


def _split_by_origin(
    prior: Floats, unsplit: list[bool], net: Floats, margins: list[list[Margin]]
) -> Floats:
    """Counted flows that no file splits take the share of foreigners that the stocks imply.

    Equal rates are a convention, too far from the truth for closing to start from.
    """
    prior = prior.copy()
    for _ in range(_ORIGIN_SWEEPS):
        for position in np.flatnonzero(unsplit).tolist():
            gaps, gross = (net - _net(prior)).sum(axis=(0, 1, 3)), prior.sum(axis=(0, 1, 2, 3, 5))
            # What no split can explain stays with each origin in proportion to its migrants.
            gap = gaps[FOREIGN] - gaps.sum() * ratio(gross[FOREIGN], gross.sum())
            flow = prior[position]
            foreign, everyone = flow[..., FOREIGN, :].sum(), flow.sum()
            if 0 < foreign < everyone:
                wanted = (foreign + (1 - 2 * position) * gap / sum(unsplit)) / everyone
                share = np.clip(wanted, min(_LEAST_ORIGIN, foreign / everyone), 1 - _LEAST_ORIGIN)
                flow[..., FOREIGN, :] *= share / (1 - share) * (everyone - foreign) / foreign
                prior[position] = fitted(flow, margins[position])
    return prior


def _meeting(prior: Floats, balances: list[Margin], margins: list[list[Margin]]) -> Floats:
    """Arrivals times a factor, and departures over it, that give each count of net migration.

    The bounds of closing are set around this, so they cannot stand in the way of a count.
    """
    for _ in range(_SWEEPS):
        for balance in balances:
            arrivals, departures = (balance.sums(flow.sum(axis=0)) for flow in prior)
            net = np.where(np.isnan(balance.values), arrivals - departures, balance.values)
            larger = (np.abs(net) + np.sqrt(net**2 + 4 * arrivals * departures)) / 2
            factor = np.where(net > 0, ratio(larger, arrivals, 1), ratio(departures, larger, 1))
            factor = factor.clip(1e-30)[balance.group]
            scaled = prior[0] * factor, prior[1] / factor
            prior = np.stack([fitted(*flow) for flow in zip(scaled, margins, strict=True)])
    return prior


def _guess(gap: Floats, schedule: Floats, grain: Grain) -> Floats:
    """A flow that no count holds: large enough to fill the gap, with some turnover."""
    pool = (lambda cube: cube) if grain.is_regional else nation
    stages = np.add.reduceat(pool(gap).sum(axis=1, keepdims=True), _STAGES, axis=-1)
    size = (np.maximum(stages, 0) + _TURNOVER * np.abs(stages)).sum(axis=-1, keepdims=True)
    return size * ratio(schedule, pool(schedule).sum(axis=(1, 3), keepdims=True))


def _how(opened: OpenYear, has_count: bool, has_any: bool) -> str:
    if has_count:
        return "shifted, within its counts, until stocks and flows agree"
    if opened.balances:
        return "no count: net migration is split into arrivals and departures"
    if has_any:
        return "no count: it is the residual of the accounts"
    return "no data on either flow: the net residual is split into arrivals and departures"
