"""The projection, year after year: the nation first, then its regions made to add up to it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from cohortes.demography.cube import FEMALE, Floats, nation, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.ledger import Ledger
from cohortes.demography.links import Links
from cohortes.demography.netting import NetMigration, factors_for_net_migration, scale_migration
from cohortes.demography.statements import (
    BALANCES,
    Solution,
    Statement,
    events_of,
    measure,
    meet_statements,
)
from cohortes.demography.step import Rates, advance, reconcile
from cohortes.demography.supplied import Given, meet_supplied, national_rates


@dataclass(frozen=True)
class Assumptions:
    """What one year assumes, either of the nation or of its regions."""

    rates: Rates
    statements: Sequence[Statement] = ()
    calendars: Mapping[str, Floats] = field(default_factory=dict)
    supplied: Sequence[Given] = ()
    # `rates` give it only at the base year's population.
    net: NetMigration | None = None


# The nation's assumptions and, while they are projected, the regions'.
AssumedYear = tuple[Assumptions, Assumptions | None]
RatePair = tuple[Rates, Rates | None]
# A trial year only sets the factors of the real one, so it can be rough.
_TRIAL_TOLERANCE = 1e-3


@dataclass(frozen=True)
class ProjectedYear:
    """Each pair of rates is the nation's and the regions'."""

    assumed: AssumedYear
    national: Ledger
    regional: Ledger | None
    is_capped: bool
    # Those that give this year again, with nothing stated or supplied.
    rates: RatePair
    # Those that give the net migration and the supplied tables, before any statement.
    unstated: RatePair
    # Those that the stated factors multiplied.
    unfactored: RatePair

    @property
    def moves(self) -> tuple[Links, Floats] | None:
        """The moves along each link between regions."""
        _, rates = self.rates
        if self.regional and rates and isinstance(to := rates.destinations, Destinations):
            return to.links, to.pairs(self.regional.by_cohort["moves_out"])
        return None


def project(population: Floats, years: Iterable[AssumedYear]) -> Iterator[ProjectedYear]:
    """Project `population` through each year's national and, while they last, regional rates.

    A statement about some regions changes them and, through them, the nation. When the regional
    years end, the nation keeps the effect that such statements last had on its rates.
    """
    whole = nation(population)
    effects: dict[str, Floats] = {}
    net_factors = np.ones(1), np.ones(len(population))
    for stated in years:
        (of_nation, of_regions), net_factors = _meet_net_migration(
            whole, population, stated, net_factors
        )
        rates = of_nation.rates
        if of_nation.supplied:
            rates = meet_supplied(partial(advance, whole), rates, of_nation.supplied)
        if of_regions is not None and (of_nation.supplied or of_regions.supplied):
            rates, of_regions = _with_supplied_regions(population, rates, of_regions)
        unstated = rates, of_regions.rates if of_regions else None
        if of_regions is None:
            rates = replace(
                rates, **{k: getattr(rates, k) * effect for k, effect in effects.items()}
            )
        rates, national, unfactored = meet_statements(
            partial(advance, whole), rates, of_nation.statements, of_nation.calendars
        )
        regional, regional_rates, regions_unfactored, is_capped = None, None, None, rates.is_capped
        if of_regions is not None:
            regional_rates, regional, regions_unfactored = _project_regions(
                population, of_regions, of_nation.statements, national
            )
            is_capped |= of_regions.rates.is_capped or regional_rates.is_capped
            changed = _changed_components(of_regions.statements)
            effects = {name: _effect(name, national, regional.national()) for name in changed}
            if changed:
                rates = national_rates(rates, regional_rates, regional)
                national = regional.national()
            population = regional.population_end
        whole = national.population_end
        yield ProjectedYear(
            stated,
            national,
            regional,
            is_capped,
            (rates, regional_rates),
            unstated,
            (unfactored, regions_unfactored),
        )


def _changed_components(of_regions: Sequence[Statement]) -> set[str]:
    """Those of the nation's components that statements about regions change.

    Migration is always among them: a stated balance is met again, and the mix of emigrants shifts.
    """
    changed = {s.component for s in of_regions if s.measure != "capacity"} - {"moves"}
    if changed or any(s.measure in BALANCES for s in of_regions):
        changed |= {"immigration", "emigration"}
    return changed


def _meet_net_migration(
    whole: Floats, population: Floats, year: AssumedYear, net_factors: tuple[Floats, Floats]
) -> tuple[AssumedYear, tuple[Floats, Floats]]:
    """The year with the arrivals and departures that give its net migration."""
    (of_nation, of_regions), (factor, regional_factors) = year, net_factors
    if of_nation.net is None:
        return year, net_factors
    factor = factors_for_net_migration(
        of_nation.net, factor, advance(whole, scale_migration(of_nation.rates, factor))
    )
    of_nation = replace(of_nation, rates=scale_migration(of_nation.rates, factor))
    if of_regions is not None and of_regions.net is not None:
        national = advance(whole, of_nation.rates)
        last = scale_migration(of_regions.rates, regional_factors)
        _, trial = reconcile(population, last, national, _TRIAL_TOLERANCE)
        regional_factors = factors_for_net_migration(of_regions.net, regional_factors, trial)
        of_regions = replace(of_regions, rates=scale_migration(of_regions.rates, regional_factors))
    return (of_nation, of_regions), (factor, regional_factors)


def _with_supplied_regions(
    population: Floats, of_nation: Rates, assumed: Assumptions
) -> tuple[Rates, Assumptions]:
    """Meet the regions' supplied tables before any statement, and sum them to the nation."""
    rates = replace(assumed.rates, splits={**of_nation.splits, **assumed.rates.splits})
    if assumed.supplied:
        rates, _ = reconcile(population, rates, advance(nation(population), of_nation))
        rates = meet_supplied(partial(advance, population), rates, assumed.supplied)
        of_nation = national_rates(of_nation, rates, advance(population, rates))
    return of_nation, replace(assumed, rates=rates)


def _project_regions(
    population: Floats, assumed: Assumptions, of_nation: Sequence[Statement], national: Ledger
) -> Solution:
    """Reconcile the regions with the `national` year, and then meet their statements."""
    of_moves = [statement for statement in assumed.statements if statement.component == "moves"]
    of_others = [statement for statement in assumed.statements if statement.component != "moves"]

    def reconciled_year(rates: Rates) -> Ledger:
        return reconcile(population, rates, national)[1]

    rates = of_movers = assumed.rates
    if of_moves:
        rates, _, of_movers = meet_statements(reconciled_year, rates, of_moves, assumed.calendars)
    rates, year = reconcile(population, rates, national)
    if not of_others:
        return Solution(rates, year, of_movers)
    # Levels already met stay met: the other regions make room for the one that is stated.
    held = [
        replace(level, value=measure(level, year, rates)) if level.yields else level
        for level in (*of_nation, *of_moves)
        if level.measure != "factor"
    ]
    met = meet_statements(
        partial(advance, population), rates, [*held, *of_others], assumed.calendars
    )
    return met._replace(unfactored=replace(met.unfactored, moves=of_movers.moves))


def _effect(component: str, before: Ledger, after: Ledger) -> Floats:
    """By how much the nation's arrivals, or its rates, were multiplied."""

    def level(year: Ledger) -> Floats:
        if component == "fertility":
            return ratio(year.at_age["births"].sum(axis=1), year.exposure[:, FEMALE])[:, None]
        events = events_of(component, year)
        return events if component == "immigration" else ratio(events, year.cohort_exposure)

    return ratio(level(after), level(before), 1)
