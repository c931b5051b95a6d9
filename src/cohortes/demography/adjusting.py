"""Adjusting one year's components so that it ends on a given stock.

Each cohort's gap is shared among its births, deaths, arrivals and departures in proportion to
their variances, as in least squares. A flow's deviation is its size times the relative error of a
forecast of it. So births take a gap at age 0, deaths at the oldest ages, and migration in between.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cohortes.demography.cube import ORIGIN, Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.reference import Thresholds
from cohortes.demography.step import FLOWS, Rates, ledger_ending_on
from cohortes.demography.supplied import Given, largest_miss, scale_to_supplied, with_births

ADJUSTED_FLOWS = ("births", "deaths", "immigration", "emigration")
# A supplied flow keeps this share of its weight from one round to the next. Early rounds reshape it
# by age, and later ones leave the gap to the others. Migration gives way last.
_WEIGHT_KEPT = {"births": 0.4, "deaths": 0.4, "immigration": 0.7, "emigration": 0.7}
_MOST_ROUNDS, _MET = 80, 1e-7
# So that a cohort that is to end empty still has an exposure, by which its flows can be rates.
_LEAST_STOCK = 1e-9


@dataclass(frozen=True)
class Uncertainty:
    """`errors` are relative, by flow. The seed `threshold_values` explains each figure."""

    errors: Mapping[str, float]
    least_migration_rate: float
    largest_factor: float

    @classmethod
    def read(cls, thresholds: Thresholds) -> "Uncertainty":
        errors = {"births": thresholds["births_error"], "deaths": thresholds["deaths_error"]}
        errors |= dict.fromkeys(("immigration", "emigration"), thresholds["migration_error"])
        return cls(errors, thresholds["least_migration_rate"], thresholds["largest_adjustment"])

    def deviations(self, year: Ledger) -> dict[str, Floats]:
        """By how many people each flow of each cohort may be off."""
        sizes = {flow: year.by_cohort[flow] for flow in ADJUSTED_FLOWS}
        for flow in ("immigration", "emigration"):
            sizes[flow] = sizes[flow] + self.least_migration_rate * year.cohort_exposure
        return {flow: size * self.errors[flow] for flow, size in sizes.items()}

    def variances(self, year: Ledger, scales: Mapping[str, float]) -> dict[str, Floats]:
        """Of each flow, times its scale if it has one."""
        return {flow: scales.get(flow, 1) * x**2 for flow, x in self.deviations(year).items()}


class Adjusted(NamedTuple):
    """`added` is what each flow gained, against the unadjusted rates on the same people."""

    rates: Rates
    year: Ledger
    added: dict[str, Floats]


def adjust_to_stock(
    population: Floats,
    rates: Rates,
    end: Floats,
    uncertainty: Uncertainty,
    supplied: Sequence[Given] = (),
    held: Collection[str] = (),
) -> Adjusted:
    """The rates, and the year, that lead from `population` to `end`.

    The `supplied` flows are met as well if the stock allows it. The stock has the last word.
    The `held` flows keep their rates.
    """
    rates, end = rates.with_exits_capped(), np.maximum(end, _LEAST_STOCK)
    unadjusted = year = ledger_ending_on(population, end, rates)
    kept = {flow: _WEIGHT_KEPT[flow] for flow in supplied_flows(supplied)}
    for rounds in range(_MOST_ROUNDS):
        if supplied:
            rates = scale_to_supplied(rates, supplied, year)
            year = ledger_ending_on(population, end, rates)
        scales = {flow: share**rounds for flow, share in kept.items()} | dict.fromkeys(held, 0.0)
        rates = _adjust_births(rates, year, uncertainty.variances(year, scales))
        year = ledger_ending_on(population, end, rates)
        weights = uncertainty.variances(year, scales)
        rates = _close_cohorts(rates, year, weights, unadjusted, uncertainty.largest_factor)
        year = ledger_ending_on(population, end, rates)
        if not supplied or largest_miss(supplied, year, rates).share < _MET:
            break
    added = {flow: year.by_cohort[flow] - unadjusted.by_cohort[flow] for flow in ADJUSTED_FLOWS}
    return Adjusted(rates, year, added)


def supplied_flows(supplied: Sequence[Given]) -> set[str]:
    """Those of the adjusted flows whose level is supplied."""
    return {FLOWS[given.component] for given in supplied} & {*ADJUSTED_FLOWS}


def _adjust_births(rates: Rates, year: Ledger, weights: Mapping[str, Floats]) -> Rates:
    """Give the births of each region and sex their share of the newborn cohort's gap."""
    share = ratio(weights["births"][..., :1], sum(weight[..., :1] for weight in weights.values()))
    extra = (share * year.unexplained[..., :1]).sum(axis=ORIGIN, keepdims=True)
    born = year.by_cohort["births"][..., :1].sum(axis=ORIGIN, keepdims=True)
    factor = np.maximum(1 + ratio(extra, born), 0)
    return with_births(rates, year.at_age["births"] * factor, year)


def _close_cohorts(
    rates: Rates, year: Ledger, weights: Mapping[str, Floats], unadjusted: Ledger, limit: float
) -> Rates:
    """Share what is left of each cohort's gap among its deaths, arrivals and departures.

    Deaths change by the factor `limit` at most, and a migration flow falls by as much at most.
    The flow of migration that can grow takes the rest.
    """
    flows, before, gap = year.by_cohort, unadjusted.by_cohort, year.unexplained
    of_migration = weights["immigration"] + weights["emigration"]
    deaths = flows["deaths"] - gap * ratio(weights["deaths"], weights["deaths"] + of_migration)
    # The limits widen to take in deaths that were supplied.
    lowest = np.minimum(before["deaths"] / limit, flows["deaths"])
    highest = np.maximum(before["deaths"] * limit, flows["deaths"])
    deaths = np.clip(deaths, lowest, highest)
    gap = gap + deaths - flows["deaths"]
    net = flows["immigration"] - flows["emigration"] + gap
    arrivals = flows["immigration"] + gap * ratio(weights["immigration"], of_migration, 0.5)
    least = {k: np.minimum(before[k] / limit, flows[k]) for k in ("immigration", "emigration")}
    arrivals = np.maximum(arrivals, np.maximum(least["immigration"], net + least["emigration"]))
    # In the engine, half of the year's arrivals are there at its end even if all others leave.
    entering = flows["moves_in"] + np.maximum(flows["naturalisations"], 0)
    arrivals = np.minimum(arrivals, 2 * year.population_end - entering)
    arrivals = np.maximum(arrivals, np.maximum(net, 0))
    return replace(
        rates,
        mortality=ratio(deaths, year.cohort_exposure),
        immigration=arrivals,
        emigration=ratio(arrivals - net, year.cohort_exposure),
    )
