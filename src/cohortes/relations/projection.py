"""The rows of the model `projection`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.cube import Floats, nation
from cohortes.demography.ledger import Ledger
from cohortes.demography.projection import project
from cohortes.demography.statements import UnreachableError
from cohortes.faults import Fault
from cohortes.notes import Notes
from cohortes.plan import refuse
from cohortes.relations.assumed import yearly_assumptions
from cohortes.relations.grid import Grid, labelled, one_table, rows_of

_CAPPED = "exit rates of some cohorts added to more than can leave, and were capped"


def projected(
    grid: Grid, scenarios: pa.Table, base: pa.Table, assumed: Mapping[str, pa.Table]
) -> pa.Table:
    notes, parts, faults = Notes(), [_moves(grid, "", grid.base_year, np.zeros((0, 0)))], []
    for scenario in scenarios.to_pylist():
        name = scenario["scenario"]
        own = {
            model: rows.filter(pc.field("scenario") == name)
            if "scenario" in rows.schema.names
            else rows
            for model, rows in assumed.items()
        }
        try:
            parts += _scenario_rows(grid, scenario, base, own, notes)
        except UnreachableError as error:
            remedy = "Change it, or the other assumptions about the same people"
            faults.append(Fault("assumptions.csv", f"in scenario {name!r}, {error}", remedy))
    if faults:
        refuse(faults)
    return one_table(parts, notes.table())


def _scenario_rows(
    grid: Grid,
    scenario: Mapping[str, Any],
    base: pa.Table,
    own: Mapping[str, pa.Table],
    notes: Notes,
) -> Iterator[pa.Table]:
    name, is_one_region = scenario["scenario"], len(grid.tree.finest) == 1
    regional_years = 0 if is_one_region else scenario["regional_years"]
    population = grid.cube(base, "population", is_national=not regional_years)
    assumptions = zip_longest(
        yearly_assumptions(grid, own, scenario["years"], True, population),
        yearly_assumptions(grid, own, regional_years, False, population) if regional_years else (),
    )
    for year, result in enumerate(project(population, assumptions), grid.base_year):
        regional = result.national if is_one_region else result.regional
        for ledger, is_national in (
            (_with_moves(result.national, regional), True),
            (regional, False),
        ):
            if ledger is None:
                continue
            yield _balanced(grid.cells(name, year, ledger.population, ledger, is_national))
            if year + 1 == grid.base_year + scenario["years" if is_national else "regional_years"]:
                yield grid.cells(name, year + 1, ledger.population_end, None, is_national)
        if result.moves is not None:
            yield _moves(grid, name, year, result.moves)
        if result.is_capped:
            notes.add("projection", "capped", _CAPPED, year, name)


def _with_moves(national: Ledger, regional: Ledger | None) -> Ledger:
    """Moves cancel out in the nation, but its moves index needs their number."""
    if regional is None:
        return national
    by_cohort, at_age = (
        {name: nation(flows[name]) for name in ("moves_in", "moves_out")}
        for flows in (regional.by_cohort, regional.at_age)
    )
    return replace(
        national, by_cohort=national.by_cohort | by_cohort, at_age=national.at_age | at_age
    )


def _balanced(cells: pa.Table) -> pa.Table:
    """A projection explains everything: a gap here must fail the test of the accounts."""
    column = cells.schema.get_field_index("unexplained")
    return cells.set_column(column, "unexplained", pa.array(np.zeros(len(cells))))


def _moves(grid: Grid, scenario: str, year: int, pairs: Floats) -> pa.Table:
    source, target = np.nonzero(pairs)
    columns = {
        "region": labelled(source, grid.tree.finest),
        "to_region": labelled(target, grid.tree.finest),
        "moves": pairs[source, target],
    }
    return rows_of("moves", columns, scenario=scenario, year=year)
