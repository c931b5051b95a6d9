"""Changes on top of a run: so many more arrivals, or a tenth less fertility, than it has.

The variant takes the rates that the run ended on, whatever brought them about. A change is measured
against that run, and is then met as any stated level is.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from cohortes.demography.cube import Floats
from cohortes.demography.ledger import Ledger
from cohortes.demography.projection import AssumedYear, Assumptions, ProjectedYear, project
from cohortes.demography.statements import BALANCES, Statement, UnreachableError, measure
from cohortes.demography.step import Rates

_OF_MIGRATION = ("immigration", "emigration", "moves")


@dataclass(frozen=True)
class Change:
    """What `statement` measures becomes `scale` times itself plus `shift`, within `limits`."""

    statement: Statement
    scale: float
    shift: float
    limits: tuple[float, float]

    def applied_to(self, year: Ledger, rates: Rates) -> Statement:
        is_factor = self.statement.measure == "factor"
        before = 1.0 if is_factor else measure(self.statement, year, rates)
        value = before * self.scale + self.shift
        lowest, highest = min(self.limits[0], before), max(self.limits[1], before)
        if not lowest <= value <= highest:
            raise UnreachableError(self.statement.label, value, min(max(value, lowest), highest))
        return replace(self.statement, value=value)


# A year's changes to the nation, and to its regions.
YearOfChanges = tuple[Sequence[Change], Sequence[Change]]


def with_changes(
    population: Floats, run: Iterable[ProjectedYear], changes: Iterable[YearOfChanges]
) -> Iterator[ProjectedYear]:
    return project(population, map(_changed_year, run, changes))


def _changed_year(year: ProjectedYear, changes: YearOfChanges) -> AssumedYear:
    changed = [change.statement for of_level in changes for change in of_level]

    def variant(
        assumed: Assumptions, rates: Rates, ledger: Ledger, of_level: Sequence[Change]
    ) -> Assumptions:
        statements = [level for level in assumed.statements if _still_holds(level, changed)]
        statements += [change.applied_to(ledger, rates) for change in of_level]
        return Assumptions(rates, statements, assumed.calendars)

    (of_nation, of_regions), (national, regional) = year.assumed, year.rates
    nation = variant(of_nation, national, year.national, changes[0])
    if of_regions and regional and year.regional:
        return nation, variant(of_regions, regional, year.regional, changes[1])
    return nation, None


def _still_holds(level: Statement, changes: Sequence[Statement]) -> bool:
    """Whether a level that the run met is met again in the variant.

    Factors are already in its rates. Homes, jobs or a total would pull the variant back.
    """
    if level.yields or level.measure in ("factor", "capacity"):
        return False
    return not any(_overrules(change, level) for change in changes)


def _overrules(change: Statement, level: Statement) -> bool:
    if change.measure in BALANCES or level.measure in BALANCES:
        return all(x.measure in BALANCES or x.component in _OF_MIGRATION for x in (change, level))
    return change.component == level.component and bool((change.scope & level.scope).any())
