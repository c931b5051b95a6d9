"""The rows of the model `projection`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from cohortes.demography.cube import Floats, nation
from cohortes.demography.emigrants import with_extra_arrivals_staying, with_first_emigrants
from cohortes.demography.ledger import Ledger
from cohortes.demography.links import Links
from cohortes.demography.projection import project
from cohortes.demography.statements import UnreachableError
from cohortes.faults import Fault
from cohortes.notes import Notes
from cohortes.relations.assumed import Assumed
from cohortes.relations.grid import Grid, labelled, rows_of, rows_of_faults, rows_of_notes

_CAPPED = "exit rates of some cohorts added to more than can leave, and were capped"


def projected(
    grid: Grid, scenarios: pa.Table, base: pa.Table, assumed: Mapping[str, DuckDBPyRelation]
) -> Iterator[pa.Table]:
    notes, faults = Notes(), []
    yield _moves(grid, "", grid.base_year, Links.complete(np.zeros(1, np.intp)), np.zeros(0))
    yield rows_of_notes(notes.table())
    yield rows_of_faults([])
    for scenario in scenarios.to_pylist():
        name = scenario["scenario"]
        is_own = ColumnExpression("scenario") == ConstantExpression(name)
        own = {
            model: rows.filter(is_own) if "scenario" in rows.columns else rows
            for model, rows in assumed.items()
        }
        try:
            yield from _scenario_rows(grid, scenario, base, own, notes)
        except UnreachableError as error:
            remedy = "Change it, or the other assumptions about the same people"
            file = error.label.split(" in ")[0] if "/" in error.label else "assumptions.csv"
            faults.append(Fault(file, f"in scenario {name!r}, {error}", remedy))
    yield rows_of_faults(faults)
    yield rows_of_notes(notes.table())


def _scenario_rows(
    grid: Grid,
    scenario: Mapping[str, Any],
    base: pa.Table,
    own: Mapping[str, DuckDBPyRelation],
    notes: Notes,
) -> Iterator[pa.Table]:
    name, is_one_region = scenario["scenario"], len(grid.tree.finest) == 1
    regional_years = 0 if is_one_region else scenario["regional_years"]
    population = grid.cube(base, "population", is_national=not regional_years)
    assumed = Assumed(grid, own, population)
    of_nation = list(assumed.years(scenario["years"], is_national=True))
    if count := scenario["first_year_emigration"]:
        of_nation = with_first_emigrants(population, of_nation, count)
    if scenario["extra_arrivals_stay"]:
        of_nation = with_extra_arrivals_staying(population, of_nation)
    assumptions = zip_longest(
        of_nation,
        assumed.years(regional_years, is_national=False) if regional_years else (),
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
            yield _moves(grid, name, year, *result.moves)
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


def _moves(grid: Grid, scenario: str, year: int, links: Links, pairs: Floats) -> pa.Table:
    found = np.flatnonzero(pairs)
    columns = {
        "region": labelled(links.source[found], grid.pools),
        "to_region": labelled(links.target[found], grid.pools),
        "moves": pairs[found],
    }
    return rows_of("moves", columns, scenario=scenario, year=year)
