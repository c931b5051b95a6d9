"""One year's flows as the files give them, before they are closed against the stocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cohortes.accounts.evidence import evidence_for, in_events
from cohortes.accounts.flows import ExposureOf, Flow, complete_flow
from cohortes.accounts.pairs import Moves
from cohortes.demography.cube import FOREIGN, Floats, nation, ratio
from cohortes.demography.ledger import Ledger, newborns, signed_naturalisations
from cohortes.demography.lexis import to_cohort
from cohortes.demography.life_table import INFANT_YEARS_LIVED
from cohortes.demography.raking import Margin
from cohortes.demography.reference import Reference
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import NET

EXTERNAL = ("immigration", "emigration")


@dataclass(frozen=True)
class OpenYear:
    """`balances` are the counts of net migration, less the moves. `unregistered` is by age."""

    year: int
    flows: dict[str, Flow]
    moves: Moves | None
    ledger: Ledger
    balances: list[Margin]
    unregistered: Floats
    exposure: Floats
    # Immigration on the standard schedule: the pattern of any migration that no file details.
    standard_immigration: Floats

    @cached_property
    def given_net(self) -> Floats:
        return self.ledger.by_cohort["immigration"] - self.ledger.by_cohort["emigration"]

    @cached_property
    def net(self) -> Floats:
        """By cohort, what the stocks and the other flows leave for external migration."""
        return self.ledger.unexplained + self.given_net + to_cohort(self.unregistered)

    @cached_property
    def gap(self) -> Floats:
        """By cohort, the residual: `net`, less the given flows and counts of net migration."""
        given = self.ledger.at_age["immigration"] - self.ledger.at_age["emigration"]
        added = np.zeros_like(given)
        for balance in self.balances:
            added += missing_migrants(balance, given + added, self.standard_immigration)
        return self.net - self.given_net - to_cohort(added)


def missing_migrants(balance: Margin, net: Floats, schedule: Floats) -> Floats:
    """The migrants that `net` lacks to meet the counts `balance`, spread like `schedule`."""
    short = np.nan_to_num(balance.values - balance.sums(net))
    return schedule * ratio(short, balance.sums(schedule))[balance.group]


def complete_flows(
    layers: Sequence[Layer],
    year: int,
    exposure_of: ExposureOf,
    origin: str | None,
    reference: Reference,
    notes: Notes,
) -> dict[str, Flow]:
    flows = {}
    for topic in ("births", "deaths", *EXTERNAL, "naturalisations"):
        evidence = evidence_for(layers, topic, year)
        if topic == "naturalisations":
            if origin != "nationality":
                continue
            if not (evidence.has_counts or evidence.level_rates):
                notes.add(topic, "fallback", "no count or rate: none are assumed", year)
                continue
        flows[topic] = complete_flow(evidence, exposure_of, reference, notes)
        if topic not in EXTERNAL and not flows[topic].levels:
            notes.add(topic, "borrowed", "no count: the nearest year's rates are kept", year)
    return flows


def external_balances(
    layers: Sequence[Layer], year: int, exposure: Floats, ledger: Ledger
) -> list[Margin]:
    """The counts of net migration less net internal moves, which they include."""
    evidence = evidence_for(layers, NET, year)
    moved = ledger.at_age["moves_in"] - ledger.at_age["moves_out"]
    margins = (in_events(layer, exposure) for layer in evidence.counts or evidence.level_rates)
    return [replace(margin, values=margin.values - margin.sums(moved)) for margin in margins]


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
    } | {topic: flows[topic].events if flows[topic].levels else nothing for topic in EXTERNAL}
    younger = younger_share(stock, stock_end)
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
    """Give the newborn the share of foreigners that the next stock implies."""
    to_foreign_mothers = ledger.at_age["births"][:, :, FOREIGN].sum()
    share = ratio(ledger.unexplained[:, :, FOREIGN, 0].sum(), to_foreign_mothers).clip(0, 1)
    born = newborns(ledger.at_age["births"], float(share))
    return replace(ledger, by_cohort=ledger.by_cohort | {"births": born})


def with_more_departures(ledger: Ledger, at_age: Floats) -> Ledger:
    return replace(
        ledger,
        by_cohort=ledger.by_cohort
        | {"emigration": ledger.by_cohort["emigration"] + to_cohort(at_age)},
        at_age=ledger.at_age | {"emigration": ledger.at_age["emigration"] + at_age},
    )


def younger_share(stock: Floats, stock_end: Floats) -> Floats:
    """The share of each age's exits that falls to the younger of its two cohorts, by size."""
    return ratio(stock_end, stock + stock_end, 0.5)
