"""A variant keeps the rates of a reference run, so that what it changes has its full effect.

A supplied count of births, or a forecast of net migration, is right for the population that it was
made for. Met again on a variant's population, it would undo the variant: fewer arrivals would
leave the same births to fewer women.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import tee
from typing import Any

from cohortes.demography.cube import Floats
from cohortes.demography.projection import AssumedYear, Assumptions, ProjectedYear, project
from cohortes.demography.step import FLOWS, Rates
from cohortes.demography.supplied import Given


def with_supplied_rates_of(year: AssumedYear, reference: ProjectedYear) -> AssumedYear:
    """The year with the rates that gave the supplied counts in the `reference` run."""
    of_nation, of_regions = year
    counted = _counted_components(
        [*of_nation.supplied, *(of_regions.supplied if of_regions else ())]
    )

    def keep_rates(assumed: Assumptions, rates: Rates) -> Assumptions:
        fields: dict[str, Any] = {name: getattr(rates, name) for name in counted}
        if "moves" in counted:
            fields["destinations"] = rates.destinations
        splits = {FLOWS[name]: rates.splits.get(FLOWS[name]) for name in counted}
        fields["splits"] = {flow: split for flow, split in splits.items() if split is not None}
        still_met = [given for given in assumed.supplied if given.component not in counted]
        return replace(assumed, rates=replace(assumed.rates, **fields), supplied=still_met)

    return _apply_reference(year, reference, keep_rates)


def with_unstated_migration(
    population: Floats, years: Iterable[AssumedYear]
) -> Iterator[AssumedYear]:
    """The years with the flows that give their net migration when nothing is stated."""

    def drop_statements(assumed: Assumptions) -> Assumptions:
        return replace(assumed, statements=())

    def keep_rates(assumed: Assumptions, rates: Rates) -> Assumptions:
        flows = replace(assumed.rates, immigration=rates.immigration, emigration=rates.emigration)
        return replace(assumed, rates=flows, net=None)

    years, again = tee(years)
    references = project(
        population, ((drop_statements(a), b and drop_statements(b)) for a, b in again)
    )
    for year, reference in zip(years, references, strict=True):
        yield _apply_reference(year, reference, keep_rates)


def _apply_reference(
    year: AssumedYear,
    reference: ProjectedYear,
    keep_rates: Callable[[Assumptions, Rates], Assumptions],
) -> AssumedYear:
    (of_nation, of_regions), (national, regional) = year, reference.unstated
    kept_regions = keep_rates(of_regions, regional) if of_regions and regional else None
    return keep_rates(of_nation, national), kept_regions


def _counted_components(supplied: Sequence[Given]) -> set[str]:
    """The components given as counts that depend on the population. Arrivals do not."""
    return {given.component for given in supplied if given.kind == "count"} - {"immigration"}
