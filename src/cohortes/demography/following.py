"""A free run made to follow a projection made elsewhere, in the nation and in its regions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cohortes.demography.adjusting import Adjusted, Uncertainty, supplied_flows
from cohortes.demography.constraints import ConstrainedYear, follow_totals, rebase, rebasing_errors
from cohortes.demography.cube import Floats, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.projection import AssumedYear, Assumptions, ProjectedYear, RatePair
from cohortes.demography.raking import Margin
from cohortes.demography.statements import BALANCES
from cohortes.demography.step import FLOWS, Rates, reconcile
from cohortes.demography.supplied import Given, Miss, largest_miss, national_rates


@dataclass(frozen=True)
class OutsideProjection:
    """Its totals, by years after the base year. `regional` is empty if it has no regions."""

    national: Mapping[int, Sequence[Margin]]
    regional: Mapping[int, Sequence[Margin]]
    is_rebased: bool
    # Whether fertility and mortality are to stay as they are, and migration to take every gap.
    by_migration_alone: bool

    @cached_property
    def is_by_age(self) -> bool:
        margins = [
            m for level in (self.national, self.regional) for ms in level.values() for m in ms
        ]
        return any((margin.group[..., 0] != margin.group[..., -1]).any() for margin in margins)


@dataclass(frozen=True)
class FollowedYear:
    """`added` is by flow, and is of the regions while they are projected.

    `rebasing` is what was added to the totals, and `miss` how far a supplied flow had to give way.
    """

    year: ProjectedYear
    added: Mapping[str, Floats]
    rebasing: Floats | None
    miss: Miss | None


def follow_projection(
    population: Floats,
    free_run: Iterable[ProjectedYear],
    outside: OutsideProjection,
    uncertainty: Uncertainty,
) -> Iterator[FollowedYear]:
    """Adjust the regions if anything is given of them, or else the nation, which they add up to."""
    # The ledgers are not kept, as those of every year would double the memory.
    free = [(year.assumed, year.rates, year.is_capped) for year in free_run]
    years = [
        _constrained_year(outside, ahead, assumed, rates)
        for ahead, (assumed, rates, _) in enumerate(free, 1)
    ]
    start = years[0].of_its_regions(population)
    errors: Sequence[Floats | None] = [None] * len(years)
    if outside.is_rebased and (base_totals := _totals(outside, 0, years[0].rates)):
        errors = found = list(rebasing_errors(start, base_totals, years))
        years = list(map(rebase, years, found))
    for (assumed, rates, is_capped), year, error, adjusted in zip(
        free, years, errors, follow_totals(start, years, uncertainty), strict=True
    ):
        national, regional, rates, added = _both_levels(population, rates, adjusted)
        population = (regional or national).population_end
        nothing_stated = _unstated(assumed[0]), assumed[1] and _unstated(assumed[1])
        result = ProjectedYear(nothing_stated, national, regional, is_capped, rates, rates, rates)
        miss = largest_miss(year.supplied, adjusted.year, adjusted.rates) if year.supplied else None
        yield FollowedYear(result, added, error, miss)


def _constrained_year(
    outside: OutsideProjection, ahead: int, assumed: AssumedYear, rates: RatePair
) -> ConstrainedYear:
    (of_nation, of_regions), (chosen, regional) = assumed, rates
    supplied = of_nation.supplied
    if of_regions and regional and (outside.regional or of_regions.supplied):
        supplied = of_regions.supplied or [
            replace(given, margin=_of_every_region(given.margin, regional)) for given in supplied
        ]
        chosen = regional
    kept = _kept(supplied, assumed)
    held = _held_flows(outside, of_nation, supplied_flows(supplied) - supplied_flows(kept))
    return ConstrainedYear(chosen, _totals(outside, ahead, chosen), kept, held, outside.is_by_age)


def _held_flows(
    outside: OutsideProjection, of_nation: Assumptions, restated: set[str]
) -> frozenset[str]:
    """Of births and deaths, those that take no gap. `restated` were supplied, and then changed."""
    held = {"births", "deaths"} if outside.by_migration_alone else restated
    if not outside.is_by_age:
        # A bare total says nothing of births or deaths, so a stated level of them stands.
        levels = (level for level in of_nation.statements if level.measure != "factor")
        held = held | {FLOWS.get(level.component, "") for level in levels}
    return frozenset(held & {"births", "deaths"})


def _totals(outside: OutsideProjection, ahead: int, rates: Rates) -> Sequence[Margin]:
    """Those of a year, over as many regions as the rates have."""
    if outside.regional and len(rates.mortality) > 1:
        return outside.regional.get(ahead, ())
    return [_of_every_region(margin, rates) for margin in outside.national.get(ahead, ())]


def _of_every_region(national: Margin, rates: Rates) -> Margin:
    return replace(national, group=np.broadcast_to(national.group, rates.mortality.shape))


def _kept(supplied: Sequence[Given], assumed: AssumedYear) -> list[Given]:
    """The supplied flows that no statement has changed."""
    statements = [statement for level in assumed if level for statement in level.statements]
    stated = {statement.component for statement in statements}
    if any(statement.measure in BALANCES for statement in statements):
        stated |= {"immigration", "emigration", "moves"}
    return [given for given in supplied if given.component not in stated]


def _both_levels(
    population: Floats, free: RatePair, adjusted: Adjusted
) -> tuple[Ledger, Ledger | None, RatePair, Mapping[str, Floats]]:
    """The nation's year, the regions', the rates of both, and what was added to each flow."""
    (of_nation, of_regions), (rates, year, added) = free, adjusted
    if of_regions is None:
        return year, None, (rates, None), added
    if len(year.population) > 1:
        return year.national(), year, (national_rates(of_nation, rates, year), rates), added
    of_regions = replace(of_regions, splits={**of_regions.splits, **rates.splits})
    of_regions, regional = reconcile(population, of_regions, year)
    flows = regional.by_cohort
    added = {name: more * ratio(flows[name], nation(flows[name])) for name, more in added.items()}
    return year, regional, (rates, of_regions), added


def _unstated(assumed: Assumptions) -> Assumptions:
    """The totals have overruled whatever was stated, so no variant is to meet it again."""
    return replace(assumed, statements=())
