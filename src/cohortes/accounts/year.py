"""One year's ledger: every flow completed, then external migration closed against the stocks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cohortes.accounts.evidence import evidence_for
from cohortes.accounts.flows import ExposureOf, Flow, complete_flow
from cohortes.accounts.pairs import Moves
from cohortes.demography.closing import ExternalFlow, close_accounts, turnover
from cohortes.demography.cube import FOREIGN, Floats, nation, ratio
from cohortes.demography.ledger import Ledger, net_change, newborns, signed_naturalisations
from cohortes.demography.lexis import age_one_year, to_cohort
from cohortes.demography.life_table import INFANT_YEARS_LIVED
from cohortes.inputs.layers import Layer
from cohortes.notes import Notes

_EXTERNAL = ("immigration", "emigration")


def complete_flows(
    layers: Sequence[Layer], year: int, exposure_of: ExposureOf, origin: str | None, notes: Notes
) -> dict[str, Flow]:
    flows = {}
    for topic in ("births", "deaths", *_EXTERNAL, "naturalisations"):
        evidence = evidence_for(layers, topic, year)
        if topic == "naturalisations":
            if origin != "nationality":
                continue
            if not (evidence.has_counts or evidence.level_rates):
                notes.add(topic, "fallback", "no count or rate: none are assumed", year)
                continue
        flows[topic] = complete_flow(evidence, exposure_of, notes)
        if topic not in _EXTERNAL and not flows[topic].levels:
            notes.add(topic, "borrowed", "no count: the nearest year's rates are kept", year)
    return flows


def open_ledger(
    stock: Floats, stock_end: Floats, flows: dict[str, Flow], moves: Moves | None
) -> Ledger:
    """The flows as they were completed. External ones without a level are zero."""
    nothing = np.zeros_like(stock)
    at_age = {
        "births": flows["births"].events,
        "deaths": flows["deaths"].events,
        "moves_out": moves.departures if moves else nothing,
        "moves_in": moves.arrivals if moves else nothing,
    } | {topic: flows[topic].events if flows[topic].levels else nothing for topic in _EXTERNAL}
    younger = _younger_share(stock, stock_end)
    dying_younger = younger.copy()
    dying_younger[..., 0] = 1 - INFANT_YEARS_LIVED
    moving_younger = ratio(nation(at_age["moves_out"] * younger), nation(at_age["moves_out"]), 0.5)
    naturalised = flows["naturalisations"].events if "naturalisations" in flows else nothing
    by_cohort = {
        "deaths": to_cohort(at_age["deaths"], dying_younger),
        "immigration": to_cohort(at_age["immigration"]),
        "emigration": to_cohort(at_age["emigration"], younger),
        "moves_out": to_cohort(at_age["moves_out"], younger),
        "moves_in": to_cohort(at_age["moves_in"], moving_younger),
        "naturalisations": signed_naturalisations(to_cohort(naturalised, younger)),
        "births": newborns(at_age["births"], 0),
    }
    return Ledger(stock, stock_end, by_cohort, at_age)


def with_foreign_newborns(ledger: Ledger) -> Ledger:
    """No file gives a child's nationality, but the next stock shows how many are foreign."""
    to_foreign_mothers = ledger.at_age["births"][:, :, FOREIGN].sum()
    share = ratio(ledger.unexplained[:, :, FOREIGN, 0].sum(), to_foreign_mothers).clip(0, 1)
    born = newborns(ledger.at_age["births"], float(share))
    return replace(ledger, by_cohort=ledger.by_cohort | {"births": born})


def closed(
    ledger: Ledger,
    flows: dict[str, Flow],
    unregistered: Floats,
    year: int,
    by_region: bool,
    notes: Notes,
) -> Ledger:
    others = {name: flow for name, flow in ledger.by_cohort.items() if name not in _EXTERNAL}
    net = ledger.population_end - age_one_year(ledger.population) - net_change(others)
    net = net + to_cohort(unregistered)
    shares: dict[str, Floats | float] = {
        "immigration": 0.5,
        "emigration": _younger_share(ledger.population, ledger.population_end),
    }
    is_unknown = not any(flows[topic].levels for topic in _EXTERNAL)
    external = []
    for topic in _EXTERNAL:
        flow = flows[topic]
        # The split between regions is what closing is free to change.
        kept = [split for axis, split in flow.splits.items() if axis != "region"]
        events = turnover(net, flow.events, by_region) if is_unknown else flow.events
        external.append(ExternalFlow(events, [*kept, *flow.levels], shares[topic]))
        if is_unknown:
            text = "no data on either flow: the net residual is split into arrivals and departures"
            notes.add(topic, "estimated", text, year)
        elif not flow.levels:
            notes.add(topic, "estimated", "no count: it is the residual of the accounts", year)
        else:
            text = "shifted, within its counts, until stocks and flows agree"
            notes.add(topic, "estimated", text, year)
    arrivals, departures = external
    at_age = dict(zip(_EXTERNAL, close_accounts(arrivals, departures, net, by_region), strict=True))
    by_cohort = {topic: to_cohort(at_age[topic], shares[topic]) for topic in _EXTERNAL}
    return replace(ledger, by_cohort=ledger.by_cohort | by_cohort, at_age=ledger.at_age | at_age)


def with_more_departures(ledger: Ledger, at_age: Floats) -> Ledger:
    return replace(
        ledger,
        by_cohort=ledger.by_cohort
        | {"emigration": ledger.by_cohort["emigration"] + to_cohort(at_age)},
        at_age=ledger.at_age | {"emigration": ledger.at_age["emigration"] + at_age},
    )


def _younger_share(stock: Floats, stock_end: Floats) -> Floats:
    """Two cohorts pass through an age in a year, and share its exits by their sizes."""
    return ratio(stock_end, stock + stock_end, 0.5)
