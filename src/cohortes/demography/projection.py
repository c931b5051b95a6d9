"""The projection, year after year: the nation first, then its regions made to add up to it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from cohortes.demography.cube import Floats, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.statements import FLOWS, Statement, assume, measured
from cohortes.demography.step import Rates, advance, reconcile


@dataclass(frozen=True)
class Assumptions:
    """What one year assumes, either of the nation or of its regions."""

    rates: Rates
    statements: Sequence[Statement] = ()
    calendars: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True)
class ProjectedYear:
    national: Ledger
    regional: Ledger | None
    is_capped: bool


def project(
    population: Floats, years: Iterable[tuple[Assumptions, Assumptions | None]]
) -> Iterator[ProjectedYear]:
    """Project `population` through each year's national and, while they last, regional rates.

    A statement about some regions changes them and, through them, the nation. When the regional
    years end, the nation keeps the effect that such statements last had on its rates.
    """
    whole = nation(population)
    effects: dict[str, Floats] = {}
    for of_nation, of_regions in years:
        rates = of_nation.rates
        if of_regions is None:
            rates = replace(
                rates, **{k: getattr(rates, k) * effect for k, effect in effects.items()}
            )
        rates, national = assume(
            partial(advance, whole), rates, of_nation.statements, of_nation.calendars
        )
        regional, is_capped = None, rates.is_capped
        if of_regions is not None:
            rates, regional = _regions(population, of_regions, of_nation.statements, national)
            population, is_capped = regional.population_end, is_capped or rates.is_capped
            effects = {}
            if any(statement.component != "moves" for statement in of_regions.statements):
                effects = _effects(national, national := regional.national())
        whole = national.population_end
        yield ProjectedYear(national, regional, is_capped)


def _regions(
    population: Floats, assumed: Assumptions, of_nation: Sequence[Statement], national: Ledger
) -> tuple[Rates, Ledger]:
    of_moves = [statement for statement in assumed.statements if statement.component == "moves"]
    of_others = [statement for statement in assumed.statements if statement.component != "moves"]

    def reconciled_year(rates: Rates) -> Ledger:
        return advance(population, reconcile(population, rates, national))

    rates = assumed.rates
    if of_moves:
        rates, _ = assume(reconciled_year, rates, of_moves, assumed.calendars)
    rates = reconcile(population, rates, national)
    year = advance(population, rates)
    if not of_others:
        return rates, year
    # Levels already met stay met: the other regions make room for the one that is stated.
    held = [
        replace(level, value=measured(level, year)) if level.yields else level
        for level in (*of_nation, *of_moves)
        if level.measure != "factor"
    ]
    return assume(partial(advance, population), rates, [*held, *of_others], assumed.calendars)


def _effects(before: Ledger, after: Ledger) -> dict[str, Floats]:
    effects = {
        component: ratio(after.by_cohort[flow], before.by_cohort[flow], 1)
        for component, flow in FLOWS.items()
        if component != "moves"
    }
    births = [year.at_age["births"].sum(axis=1, keepdims=True) for year in (after, before)]
    return effects | {"fertility": ratio(births[0], births[1], 1)}
