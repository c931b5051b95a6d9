"""External migration: its prior, and its closing against the stocks."""

from dataclasses import replace

import numpy as np

from cohortes.accounts.flows import standard_events
from cohortes.accounts.grain import has_origin_split
from cohortes.accounts.year import EXTERNAL, OpenYear, missing_migrants, younger_share
from cohortes.demography.closing import (
    Grain,
    close_accounts,
    rake_triangles,
    repeat_in_triangles,
    split_into_triangles,
    sum_by_cohort,
)
from cohortes.demography.cube import FOREIGN, Floats, nation, ratio
from cohortes.demography.ledger import SIGNS, Ledger
from cohortes.demography.raking import Margin
from cohortes.demography.recurrence import Recurrence
from cohortes.demography.reference import Reference, Thresholds
from cohortes.diagnostics.notes import Notes

# Stages of life. A flow with no data is sized by the net change of each.
_STAGES = np.array([0, 15, 25, 35, 50, 65])
# Closing cannot fill an empty cell, so each keeps this share of the standard schedule.
_TRACE = 1e-3
# These sweeps only improve the prior, so they need not converge.
_SWEEPS, _ORIGIN_SWEEPS = 10, 4
_NOT_CONVERGED = "closing did not converge, and may leave more unexplained than it need"


def close_year(
    opened: OpenYear,
    net: Floats,
    grain: Grain,
    past: Recurrence,
    reference: Reference,
    notes: Notes,
) -> Ledger:
    """Estimate the external flows that explain `net`, and return the ledger with them.

    `past` has the residuals up to this year. Arrays of flows are by flow (immigration, then
    emigration), Lexis triangle and cell.
    """
    ledger, flows = opened.ledger, [opened.flows[topic] for topic in EXTERNAL]
    margins, thresholds = [flow.levels for flow in flows], reference.thresholds
    shares: list[Floats | float] = [0.5, younger_share(ledger.population, ledger.population_end)]
    prior = np.stack(
        list(map(split_into_triangles, (x.events * x.has_level for x in flows), shares))
    )
    if grain.is_counted and grain.is_regional:
        pattern = _recurring_pattern(past, prior, ledger, grain, thresholds)
        prior = _with_pattern(prior, pattern, [not x for x in margins], thresholds)
    gap = net - _net(prior) if grain.is_counted else np.zeros_like(net)
    for balance in opened.balances:
        expected = (prior[0] - prior[1]).sum(axis=0) + gap
        gap = gap + missing_migrants(balance, expected, opened.standard_immigration)
    for position, (topic, flow) in enumerate(zip(EXTERNAL, flows, strict=True)):
        schedule = standard_events(topic, opened.exposure, reference)
        is_free = np.all([np.isnan(m.values)[m.group] for m in flow.levels], axis=0)
        guess = _guess_flow(gap * SIGNS[topic], flow.events + _TRACE * schedule, grain, thresholds)
        prior[position] += split_into_triangles(
            is_free * (guess + _TRACE * schedule), shares[position]
        )
        prior[position] = rake_triangles(prior[position], flow.levels)
        notes.add(
            topic,
            "estimated",
            _describe_closing(opened, bool(flow.levels), any(margins)),
            opened.year,
        )
    unsplit = [bool(flow.levels) and not flow.has_origin for flow in flows]
    if (
        any(unsplit)
        and net.shape[2] > 1
        and grain.is_counted
        and has_origin_split(grain, thresholds)
    ):
        prior = _split_by_origin(prior, unsplit, net, margins, thresholds)
    prior = _scale_to_net_migration(prior, opened.balances, margins)
    found, has_converged = close_accounts(
        prior, margins, opened.balances, net, ledger, grain, thresholds
    )
    if not has_converged:
        notes.add("unexplained", "estimated", _NOT_CONVERGED, opened.year)
    return replace(
        ledger,
        by_cohort=ledger.by_cohort | dict(zip(EXTERNAL, map(sum_by_cohort, found), strict=True)),
        at_age=ledger.at_age | dict(zip(EXTERNAL, found.sum(axis=1), strict=True)),
    )


def _net(prior: Floats) -> Floats:
    return sum_by_cohort(prior[0] - prior[1])


def _recurring_pattern(
    past: Recurrence, prior: Floats, ledger: Ledger, grain: Grain, thresholds: Thresholds
) -> Floats:
    """Net migration by cohort that recurs every year beyond chance, such as students'."""
    people, flows = ledger.cohort_exposure, ledger.by_cohort
    events = sum_by_cohort(prior.sum(axis=0)) + flows["deaths"] + flows["births"]
    errors = thresholds["pattern_ungrouped_error"], thresholds["pattern_counted_error"]
    blur = np.where(grain.reach > 0, *errors)[:, None, None] * people
    variance = 1 + events + thresholds["pattern_chance"] * people
    sharp = past.sharp_pattern(variance, blur, thresholds)
    if grain.origins.any():
        # Origins that no count tells apart share one pattern.
        sharp = sharp.sum(axis=2, keepdims=True) * ratio(people, people.sum(axis=2, keepdims=True))
    # A cohort cannot lose more than it started with, nor gain more than it ends with.
    return sharp.clip(-ledger.population_start, ledger.population_end)


def _with_pattern(
    prior: Floats, sharp: Floats, are_free: list[bool], thresholds: Thresholds
) -> Floats:
    """Add a pattern to the prior: a gain first cuts departures, and a loss arrivals."""
    changed = prior.copy()
    halves = ratio(1, sum_by_cohort(np.ones_like(prior[0])))
    for position, wanted in enumerate((np.maximum(sharp, 0), np.maximum(-sharp, 0))):
        opposite = sum_by_cohort(prior[1 - position])
        most = 0 if are_free[1 - position] else thresholds["pattern_most_withdrawn"]
        withdrawn = np.minimum(wanted, most * opposite)
        changed[1 - position] -= prior[1 - position] * repeat_in_triangles(
            ratio(withdrawn, opposite)
        )
        changed[position] += repeat_in_triangles((wanted - withdrawn) * halves)
    return changed


def _split_by_origin(
    prior: Floats,
    unsplit: list[bool],
    net: Floats,
    margins: list[list[Margin]],
    thresholds: Thresholds,
) -> Floats:
    """Give counted flows without an origin the share of foreigners that the stocks imply.

    Equal rates are a convention, too far from the truth for closing to start from.
    """
    prior, least_share = prior.copy(), thresholds["least_origin_share"]
    for _ in range(_ORIGIN_SWEEPS):
        for position in np.flatnonzero(unsplit).tolist():
            gaps, gross = (net - _net(prior)).sum(axis=(0, 1, 3)), prior.sum(axis=(0, 1, 2, 3, 5))
            # What no split can explain stays with each origin in proportion to its migrants.
            gap = gaps[FOREIGN] - gaps.sum() * ratio(gross[FOREIGN], gross.sum())
            flow = prior[position]
            foreign, everyone = flow[..., FOREIGN, :].sum(), flow.sum()
            if 0 < foreign < everyone:
                wanted = (foreign + SIGNS[EXTERNAL[position]] * gap / sum(unsplit)) / everyone
                share = np.clip(wanted, min(least_share, foreign / everyone), 1 - least_share)
                flow[..., FOREIGN, :] *= share / (1 - share) * (everyone - foreign) / foreign
                prior[position] = rake_triangles(flow, margins[position])
    return prior


def _scale_to_net_migration(
    prior: Floats, balances: list[Margin], margins: list[list[Margin]]
) -> Floats:
    """Multiply arrivals and divide departures by the factor that gives each net count.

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
            prior = np.stack([rake_triangles(*flow) for flow in zip(scaled, margins, strict=True)])
    return prior


def _guess_flow(gap: Floats, schedule: Floats, grain: Grain, thresholds: Thresholds) -> Floats:
    """Guess an uncounted flow: large enough to fill the gap, with some turnover."""
    pool = (lambda cube: cube) if grain.is_regional else nation
    stages = np.add.reduceat(pool(gap).sum(axis=1, keepdims=True), _STAGES, axis=-1)
    size = (np.maximum(stages, 0) + thresholds["turnover"] * np.abs(stages)).sum(
        axis=-1, keepdims=True
    )
    return size * ratio(schedule, pool(schedule).sum(axis=(1, 3), keepdims=True))


def _describe_closing(opened: OpenYear, has_count: bool, has_any: bool) -> str:
    if has_count:
        return "shifted, within its counts, until stocks and flows agree"
    if opened.balances:
        return "no count: net migration is split into arrivals and departures"
    if has_any:
        return "no count: it is the residual of the accounts"
    return "no data on either flow: the net residual is split into arrivals and departures"
