"""Bringing a year's rates to the events or rates that an office has published.

These are by age at the event, and the engine's by cohort. Each age's two Lexis triangles are scaled
alike, which gives each cohort a new rate and a new share of events after its birthday.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from cohortes.demography.cube import FEMALE, SEX, Floats, nation, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.ledger import Ledger
from cohortes.demography.lexis import age_one_year, with_odds
from cohortes.demography.raking import Margin, rake
from cohortes.demography.reference import Standards
from cohortes.demography.statements import UnreachableError
from cohortes.demography.step import FLOWS, Rates, growth_by_migration, rates_behind

_MOST_ROUNDS, _SETTLED, _MET = 200, 1e-10, 1e-7
_TRACE = 1e-9
# Rival counts may differ by half a percent, and cannot then both be met.
_AMONG_RIVALS = 0.005


@dataclass(frozen=True)
class Given:
    """A margin of one component's events. With `is_by_link`, of pairs of regions.

    `kind` is `count`, `rate`, or `weight` for each sex's share of the births.
    """

    component: str
    margin: Margin
    label: str
    # The component's standard age pattern, for cells that had no events in the past.
    schedule: Floats
    kind: str = "count"
    is_by_link: bool = False

    def in_events(self, year: Ledger) -> Margin:
        if self.kind == "count":
            return self.margin
        exposure = year.exposure
        if self.kind == "weight":
            exposure = year.at_age["births"].sum(axis=SEX, keepdims=True).repeat(2, axis=SEX)
        elif self.component == "fertility":
            exposure = exposure * (np.arange(2) == FEMALE)[:, None, None]
        return replace(self.margin, values=self.margin.values * self.margin.sums(exposure))


class Miss(NamedTuple):
    """A table's largest relative error, and the value found and wanted there."""

    share: float
    table: Given
    found: float
    wanted: float


def standard_schedule(component: str, standards: Standards) -> Floats:
    if component == "mortality":
        return standards.death_rates[:, None]
    is_fertility = component == "fertility"
    return standards.fertility_calendar if is_fertility else standards.migration_calendar


def meet_supplied(run: Callable[[Rates], Ledger], rates: Rates, given: Sequence[Given]) -> Rates:
    """Adjust `rates` until `run` gives the supplied tables, or raise UnreachableError."""
    schedules = {table.component: table.schedule for table in given}
    # Scaling cannot start a flow from zero, so each gets a trace of its standard schedule.
    traces: dict[str, Any] = {k: getattr(rates, k) + _TRACE * v for k, v in schedules.items()}
    rates, last_miss = replace(rates, **traces), np.inf
    for _ in range(_MOST_ROUNDS):
        year = run(rates)
        miss, worst, found, wanted = largest_miss(given, year, rates)
        if miss < _SETTLED or abs(miss - last_miss) < _SETTLED:
            break
        rates, last_miss = scale_to_supplied(rates, given, year), miss
    has_rivals = sum(table.component == worst.component for table in given) > 1
    if miss > (_AMONG_RIVALS if has_rivals else _MET):
        raise UnreachableError(worst.label, wanted, found)
    return rates


def scale_to_supplied(rates: Rates, given: Sequence[Given], year: Ledger) -> Rates:
    """Scale the rates so that, on the exposure of `year`, they meet the tables."""
    for component in dict.fromkeys(table.component for table in given):
        tables = [table for table in given if table.component == component]
        rates = _adjust_component(rates, component, tables, year)
    return rates


def largest_miss(given: Sequence[Given], year: Ledger, rates: Rates) -> Miss:
    return max((_miss(table, year, rates) for table in given), key=lambda miss: miss.share)


def national_rates(nations: Rates, regional: Rates, year: Ledger) -> Rates:
    """The nation's rates that give the sum of the regions' year again."""
    summed = rates_behind(year.national())
    splits = {"births": _sex_shares(nation(year.at_age["births"]))}
    for flow in ("deaths", "immigration", "emigration"):
        events = year.by_cohort[flow]
        after = events * with_odds(regional.split(flow), _odds_after_birthday(flow, regional, year))
        odds = _odds_after_birthday(flow, summed, year.national())
        splits[flow] = with_odds(ratio(nation(after), nation(events), 0.5), 1 / odds)
    fields: dict[str, Any] = {name: getattr(summed, name) for name in FLOWS if name != "moves"}
    return replace(nations, splits=splits, naturalisation=summed.naturalisation, **fields)


def _adjust_component(rates: Rates, component: str, tables: Sequence[Given], year: Ledger) -> Rates:
    margins = [table.in_events(year) for table in tables if not table.is_by_link]
    pairs = [table.margin for table in tables if table.is_by_link]
    if component == "fertility":
        return with_births(rates, rake(year.at_age["births"], margins, max_sweeps=20), year)
    if margins:
        rates = _with_flow(rates, component, margins, year)
    if pairs:
        rates = _with_pairs(rates, pairs, year, scales_departures=not margins)
    return rates


def _miss(given: Given, year: Ledger, rates: Rates) -> Miss:
    margin = given.in_events(year)
    found = margin.sums(
        _pairs(rates, year) if given.is_by_link else year.at_age[FLOWS[given.component]]
    )
    misses = np.nan_to_num(np.abs(found - margin.values) / np.maximum(margin.values, 1))
    worst = misses.argmax()
    return Miss(float(misses[worst]), given, float(found[worst]), float(margin.values[worst]))


def with_births(rates: Rates, wanted: Floats, year: Ledger) -> Rates:
    """The rates that give the `wanted` births, by mother's age, on the exposure of `year`."""
    births = year.at_age["births"]
    factor = ratio(wanted.sum(axis=1, keepdims=True), births.sum(axis=1, keepdims=True), 1)
    splits = {**rates.splits, "births": _sex_shares(wanted)}
    return replace(rates, fertility=np.minimum(rates.fertility * factor, 1e6), splits=splits)


def _sex_shares(births: Floats) -> Floats:
    by_sex = births.sum(axis=-1, keepdims=True)
    return ratio(by_sex, by_sex.sum(axis=1, keepdims=True), 0.5)


def _with_flow(rates: Rates, component: str, margins: list[Margin], year: Ledger) -> Rates:
    flow = FLOWS[component]
    by_age, by_cohort = year.at_age[flow], year.by_cohort[flow]
    factor = ratio(rake(by_age, margins, max_sweeps=20), by_age, 1)
    odds = _odds_after_birthday(flow, rates, year)
    after = by_cohort * with_odds(rates.split(flow), odds)
    after[..., 0] = by_cohort[..., 0]
    younger = after * factor
    wanted = younger + age_one_year((by_age - after).clip(0) * factor)
    scaled: dict[str, Any] = {
        component: np.minimum(getattr(rates, component) * ratio(wanted, by_cohort, 1), 1e12)
    }
    split = with_odds(ratio(younger, wanted, 0.5), 1 / odds)
    return replace(rates, splits={**rates.splits, flow: split}, **scaled)


def _odds_after_birthday(flow: str, rates: Rates, year: Ledger) -> Floats | float:
    """What the engine multiplies the odds of a flow's split by."""
    if flow != "deaths":
        return 1.0
    return growth_by_migration(year.population_start, year.population_end, rates)


def _pairs(rates: Rates, year: Ledger) -> Floats:
    assert isinstance(rates.destinations, Destinations)
    return rates.destinations.pairs(year.by_cohort["moves_out"])


def _with_pairs(
    rates: Rates, margins: list[Margin], year: Ledger, scales_departures: bool
) -> Rates:
    to = rates.destinations
    assert isinstance(to, Destinations)
    links, pairs = to.links, _pairs(rates, year)
    wanted = rake(pairs + _TRACE, margins, max_sweeps=20)
    shares = (to.shares + _TRACE * (pairs == 0)[:, None]) * ratio(wanted, pairs, 1)[:, None]
    to = replace(to, shares=ratio(shares, links.leaving(shares)[links.source]))
    factor = ratio(links.leaving(wanted), links.leaving(pairs), 1)[links.pool_of, None, None, None]
    return replace(rates, destinations=to, moves=rates.moves * (factor if scales_departures else 1))
