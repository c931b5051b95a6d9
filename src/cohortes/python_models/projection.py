"""The rows of the model `projection`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from cohortes.demography.cube import Floats, nation
from cohortes.demography.growth_causes import GrowthCauses
from cohortes.demography.ledger import Ledger
from cohortes.demography.links import Links
from cohortes.demography.projection import ProjectedYear
from cohortes.demography.statements import UnreachableError
from cohortes.diagnostics.faults import Fault
from cohortes.diagnostics.notes import Notes
from cohortes.python_models.explanations import rows_of_causes, rows_of_constraint, rows_of_levels
from cohortes.python_models.factors import no_rows_for_factors, rows_for_factors
from cohortes.python_models.grid import (
    Grid,
    as_part,
    label_column,
    rows_of,
    rows_of_faults,
    rows_of_notes,
)
from cohortes.python_models.runs import Engine, Scenario

_CAPPED = "exit rates of some cohorts added to more than can leave, and were capped"
_GAVE_WAY = "{} cannot be met together with the supplied population, and gave way to it"
# Published flows are rounded, and then miss the published stocks by about this share.
_ROUNDING = 1e-3


def project_scenarios(engine: Engine, scenarios: pa.Table, base: pa.Table) -> Iterator[pa.Table]:
    grid, notes, faults = engine.grid, Notes(), []
    yield _moves(grid, "", grid.base_year, Links.complete(np.zeros(1, np.intp)), np.zeros(0))
    yield no_rows_for_factors(grid)
    yield rows_of_notes(notes.table())
    yield rows_of_faults([])
    by_name = {scenario["scenario"]: scenario for scenario in scenarios.to_pylist()}
    for name, scenario in by_name.items():
        if scenario["is_reference"]:
            continue
        try:
            reference = by_name.get(scenario["reference"])
            yield from _scenario_rows(engine, scenario, reference, base, notes)
        except UnreachableError as error:
            remedy = "Change it, or the other assumptions about the same people"
            file = error.label.split(" in ")[0] if "/" in error.label else "assumptions.csv"
            faults.append(Fault(file, f"in scenario {name!r}, {error}", remedy))
    yield rows_of_faults(faults)
    yield rows_of_notes(notes.table())


def _scenario_rows(
    engine: Engine, scenario: Scenario, reference: Scenario | None, base: pa.Table, notes: Notes
) -> Iterator[pa.Table]:
    grid, name = engine.grid, scenario["scenario"]
    is_one_region = len(grid.tree.finest) == 1
    population = grid.cube(base, "population", is_one_region or not scenario["regional_years"])
    causes = GrowthCauses(population, engine.reference_data.standards)
    for year, outcome in enumerate(engine.run(scenario, reference, population), grid.base_year):
        result = outcome.result
        regional = result.national if is_one_region else result.regional
        for ledger, is_national in (
            (_with_moves(result.national, regional), True),
            (regional, False),
        ):
            if ledger is None:
                continue
            yield _zero_unexplained(grid.cells(name, year, ledger.population, ledger, is_national))
            if year + 1 == grid.base_year + scenario["years" if is_national else "regional_years"]:
                yield grid.cells(name, year + 1, ledger.population_end, None, is_national)
        if moves := result.moves:
            yield _moves(grid, name, year, *moves)
        if result.is_capped:
            notes.add("projection", "capped", _CAPPED, year, name)
        yield from rows_for_factors(grid, name, year, result)
        yield from rows_of_causes(grid, name, year + 1, *causes.advance(result))
        if outcome.reference:
            yield from _rows_of_reference(grid, name, year, outcome.reference)
        if outcome.has_changes:
            yield from rows_of_levels(name, year, result.assumed)
        if followed := outcome.followed:
            yield from rows_of_constraint(grid, name, year, followed)
            if followed.miss and followed.miss.share > _ROUNDING:
                file = followed.miss.table.label.rpartition(" in ")[0]
                notes.add("projection", "reconciled", _GAVE_WAY.format(file), year, name)


def _rows_of_reference(
    grid: Grid, scenario: str, year: int, result: ProjectedYear
) -> Iterator[pa.Table]:
    """The reference run's rows, which the tests of supplied tables and of variants read."""
    for ledger, is_national in ((result.national, True), (result.regional, False)):
        if ledger is not None:
            ledger = _with_moves(ledger, result.regional) if is_national else ledger
            yield as_part(
                grid.cells(scenario, year, ledger.population, ledger, is_national), "reference"
            )
    if result.moves is not None:
        yield as_part(_moves(grid, scenario, year, *result.moves), "reference_moves")


def _with_moves(national: Ledger, regional: Ledger | None) -> Ledger:
    """Add the regions' moves to the nation, where they cancel out but its index needs them."""
    if regional is None:
        return national
    by_cohort, at_age = (
        {name: nation(flows[name]) for name in ("moves_in", "moves_out")}
        for flows in (regional.by_cohort, regional.at_age)
    )
    return replace(
        national, by_cohort=national.by_cohort | by_cohort, at_age=national.at_age | at_age
    )


def _zero_unexplained(cells: pa.Table) -> pa.Table:
    """Set `unexplained` to zero, so that any gap in a projection fails the accounts' test."""
    column = cells.schema.get_field_index("unexplained")
    return cells.set_column(column, "unexplained", pa.array(np.zeros(len(cells))))


def _moves(grid: Grid, scenario: str, year: int, links: Links, pairs: Floats) -> pa.Table:
    found = np.flatnonzero(pairs)
    columns = {
        "region": label_column(links.source[found], grid.pools),
        "to_region": label_column(links.target[found], grid.pools),
        "moves": pairs[found],
    }
    return rows_of("moves", columns, scenario=scenario, year=year)
