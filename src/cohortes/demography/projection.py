"""The projection, year after year: the nation first, then its regions made to add up to it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from cohortes.demography.cube import FEMALE, Floats, nation, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.following import following
from cohortes.demography.ledger import Ledger
from cohortes.demography.links import Links
from cohortes.demography.netting import corrected, pulled
from cohortes.demography.raking import Margin
from cohortes.demography.statements import BALANCES, Statement, assume, events_of, measured
from cohortes.demography.step import Rates, advance, reconcile
from cohortes.demography.supplied import Given, meeting, of_the_nation


@dataclass(frozen=True)
class Assumptions:
    """What one year assumes, either of the nation or of its regions."""

    rates: Rates
    statements: Sequence[Statement] = ()
    calendars: Mapping[str, Floats] = field(default_factory=dict)
    # What a supplied projection says of the next 1 January.
    totals: Sequence[Margin] = ()
    supplied: Sequence[Given] = ()
    # Each place's net migration per person, which `rates` give only at the base year's population.
    net_rates: Floats | None = None


_Year = tuple[Assumptions, Assumptions | None]
# A trial year only steers the real one.
_ROUGH = 1e-3


@dataclass(frozen=True)
class ProjectedYear:
    national: Ledger
    regional: Ledger | None
    moves: tuple[Links, Floats] | None
    is_capped: bool


def project(population: Floats, years: Iterable[_Year]) -> Iterator[ProjectedYear]:
    """Project `population` through each year's national and, while they last, regional rates.

    A statement about some regions changes them and, through them, the nation. When the regional
    years end, the nation keeps the effect that such statements last had on its rates.
    """
    whole = nation(population)
    effects: dict[str, Floats] = {}
    pulls = np.ones(1), np.ones(len(population))
    for stated in years:
        (of_nation, of_regions), pulls = _netted(whole, population, stated, pulls)
        rates = of_nation.rates
        if of_regions is None:
            rates = replace(
                rates, **{k: getattr(rates, k) * effect for k, effect in effects.items()}
            )
        if of_nation.supplied:
            rates = meeting(partial(advance, whole), rates, of_nation.supplied)
        if of_regions is not None and (of_nation.supplied or of_regions.supplied):
            rates, of_regions = _with_supplied_regions(population, rates, of_regions)
        rates, national = assume(
            partial(advance, whole), rates, of_nation.statements, of_nation.calendars
        )
        regional, moves, is_capped = None, None, rates.is_capped
        if of_regions is not None:
            rates, regional = _regions(population, of_regions, of_nation.statements, national)
            if isinstance(to := rates.destinations, Destinations):
                moves = to.links, to.pairs(regional.by_cohort["moves_out"])
            is_capped |= of_regions.rates.is_capped or rates.is_capped
            changed = {s.component for s in of_regions.statements if s.measure != "capacity"}
            changed -= {"moves"}
            if any(statement.measure in BALANCES for statement in of_regions.statements):
                changed |= {"immigration", "emigration"}
            effects = {name: _effect(name, national, regional.national()) for name in changed}
            if of_regions.totals:
                regional = following(regional, of_regions.totals)
            if changed or of_regions.totals:
                national = regional.national()
            population = regional.population_end
        elif of_nation.totals:
            national = following(national, of_nation.totals)
        whole = national.population_end
        yield ProjectedYear(national, regional, moves, is_capped)


def _netted(
    whole: Floats, population: Floats, year: _Year, pulls: tuple[Floats, Floats]
) -> tuple[_Year, tuple[Floats, Floats]]:
    """Before any statement, so that a what-if changes the forecast and is not undone by it."""
    (of_nation, of_regions), (pull, regional_pull) = year, pulls
    if of_nation.net_rates is None:
        return year, pulls
    pull = corrected(pull, advance(whole, pulled(of_nation.rates, pull)), of_nation.net_rates)
    of_nation = replace(of_nation, rates=pulled(of_nation.rates, pull))
    if of_regions is not None and of_regions.net_rates is not None:
        national = advance(whole, of_nation.rates)
        _, trial = reconcile(population, pulled(of_regions.rates, regional_pull), national, _ROUGH)
        regional_pull = corrected(regional_pull, trial, of_regions.net_rates)
        of_regions = replace(of_regions, rates=pulled(of_regions.rates, regional_pull))
    return (of_nation, of_regions), (pull, regional_pull)


def _with_supplied_regions(
    population: Floats, of_nation: Rates, assumed: Assumptions
) -> tuple[Rates, Assumptions]:
    """What is supplied of regions is met before any statement; the nation starts as their sum."""
    rates = replace(assumed.rates, splits=of_nation.splits)
    if assumed.supplied:
        rates, _ = reconcile(population, rates, advance(nation(population), of_nation))
        rates = meeting(partial(advance, population), rates, assumed.supplied)
        of_nation = of_the_nation(of_nation, rates, advance(population, rates))
    return of_nation, replace(assumed, rates=rates)


def _regions(
    population: Floats, assumed: Assumptions, of_nation: Sequence[Statement], national: Ledger
) -> tuple[Rates, Ledger]:
    of_moves = [statement for statement in assumed.statements if statement.component == "moves"]
    of_others = [statement for statement in assumed.statements if statement.component != "moves"]

    def reconciled_year(rates: Rates) -> Ledger:
        return reconcile(population, rates, national)[1]

    rates = assumed.rates
    if of_moves:
        rates, _ = assume(reconciled_year, rates, of_moves, assumed.calendars)
    rates, year = reconcile(population, rates, national)
    if not of_others:
        return rates, year
    # Levels already met stay met: the other regions make room for the one that is stated.
    held = [
        replace(level, value=measured(level, year, rates)) if level.yields else level
        for level in (*of_nation, *of_moves)
        if level.measure != "factor"
    ]
    return assume(partial(advance, population), rates, [*held, *of_others], assumed.calendars)


def _effect(component: str, before: Ledger, after: Ledger) -> Floats:
    """By how much the nation's arrivals, or its rates, were multiplied."""

    def level(year: Ledger) -> Floats:
        if component == "fertility":
            return ratio(year.at_age["births"].sum(axis=1), year.exposure[:, FEMALE])[:, None]
        events = events_of(component, year)
        return events if component == "immigration" else ratio(events, year.cohort_exposure)

    return ratio(level(after), level(before), 1)
