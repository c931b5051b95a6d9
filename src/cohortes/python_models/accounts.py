"""The rows of the model `accounts`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.accounts.history import ObservedYear, observed_years
from cohortes.accounts.pairs import Classes, Layout
from cohortes.accounts.steps import Declared
from cohortes.accounts.subtree import within
from cohortes.demography.cube import AGES, FEMALE, OPEN_AGE, SEXES, Floats
from cohortes.demography.ledger import Ledger
from cohortes.demography.links import Links
from cohortes.demography.reference import Reference
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import InputError
from cohortes.diagnostics.notes import DOUBTS, Doubt, Notes
from cohortes.inputs.layers import layers_of
from cohortes.inputs.seed_files import read_reference_seeds
from cohortes.loading import sources
from cohortes.planning.plan import Plan
from cohortes.python_models.grid import Grid, label_column, rows_of, rows_of_faults, rows_of_notes
from cohortes.scenarios.assumptions import ALL
from cohortes.scenarios.book import OBSERVED


def completed_accounts(
    grid: Grid, observations: pa.Table, declared: Declared, reference: Reference, threads: int
) -> Iterator[pa.Table]:
    notes = Notes()
    # Empty parts first, so that the table has every column whatever the data holds.
    nowhere = Layout(Links.complete(np.zeros(1, np.intp)), Classes(1, 1, np.array([0])))
    yield _moves(grid, grid.base_year, np.zeros((0, 1, 1, 1)), nowhere)
    yield rows_of_notes(notes.table())
    yield _doubts(notes.doubts)
    yield rows_of_faults([])
    try:
        whole_tree = list[pa.Table]()
        for year in _years(
            grid, observations, declared, reference, notes, threads, whole_tree.append
        ):
            yield from _rows(grid, year)
        yield from whole_tree
    except InputError as error:
        yield rows_of_faults(error.faults)
    yield rows_of_notes(notes.table())
    yield _doubts(notes.doubts)


def planned_years(plan: Plan, notes: Notes) -> Iterator[ObservedYear]:
    """Complete the accounts without dbt, for `cohortes check`."""
    grid = Grid.read(sources.build(plan), sources.regions(plan))
    declared = Declared.read(*(plan.dataset.references[x] for x in ("region_changes", "breaks")))
    return _years(grid, sources.observations(plan), declared, read_reference_seeds(), notes)


def _years(
    grid: Grid,
    observations: pa.Table,
    declared: Declared,
    reference: Reference,
    notes: Notes,
    threads: int = 2,
    on_whole_tree: Callable[[pa.Table], None] = lambda _: None,
) -> Iterator[ObservedYear]:
    layers = layers_of(observations, grid.whole_tree, len(grid.origins))
    root, whole = grid.tree.root, grid.whole_tree
    years = observed_years(
        layers, grid.base_year, grid.origin, reference, notes, declared, threads, root
    )
    if root == whole.root:
        yield from years
        return
    notes.add(
        "moves", "estimated", f"moves across the border of {root} count as external migration"
    )
    for year in years:
        if year.ledger is not None:
            on_whole_tree(_totals(whole, year, year.ledger))
            on_whole_tree(_mothers(year.year, year.ledger))
        if year.has_regional_stock:
            yield within(year, whole.members[root])
    notes.doubts = [
        replace(doubt, region=root) if doubt.region == whole.root else doubt
        for doubt in notes.doubts
        if doubt.region in grid.tree.parents or (doubt.region == whole.root and doubt.is_general)
    ]


def _totals(tree: RegionTree, observed: ObservedYear, ledger: Ledger) -> pa.Table:
    """A year of the whole tree, as totals: of its top, and of its finest regions."""
    cubes = ledger.by_cohort | {
        "population": ledger.population,
        "population_end": ledger.population_end,
        "unexplained": ledger.unexplained,
        "step": np.zeros_like(ledger.population) if observed.step is None else observed.step,
    }
    regions = [tree.root, *(tree.finest if observed.has_regional_flows else [])]
    columns: dict[str, Any] = {"region": label_column(np.arange(len(regions)), regions)}
    for name, cube in cubes.items():
        columns[name] = np.append(cube.sum(), cube.sum(axis=(1, 2, 3)))[: len(regions)]
    return rows_of("whole_tree", columns, year=observed.year)


def _mothers(year: int, ledger: Ledger) -> pa.Table:
    """The whole tree's births and women, by age."""
    columns = {
        "age": AGES.astype(np.int32),
        "births_at_age": ledger.at_age["births"].sum(axis=(0, 1, 2)),
        "population": ledger.population[:, FEMALE].sum(axis=(0, 1)),
        "population_end": ledger.population_end[:, FEMALE].sum(axis=(0, 1)),
    }
    return rows_of("whole_tree_mothers", columns, year=year)


def _doubts(doubts: Sequence[Doubt]) -> pa.Table:
    rows = pa.Table.from_pylist([vars(doubt) for doubt in doubts], DOUBTS)
    columns = {
        field.name: pc.dictionary_encode(column) if field.type == pa.string() else column
        for field, column in zip(DOUBTS, rows.columns, strict=True)
    }
    return rows_of("doubts", columns)


def _rows(grid: Grid, observed: ObservedYear) -> Iterator[pa.Table]:
    year, stock, ledger = observed.year, observed.stock, observed.ledger
    parts = {"from_rest": observed.from_rest, "unregistered_at_age": observed.unregistered}
    parts["step"] = observed.step
    yield grid.cells(OBSERVED, year, stock, ledger, is_national=True, **parts)
    if observed.has_regional_stock:
        regional = ledger if observed.has_regional_flows else None
        yield grid.cells(OBSERVED, year, stock, regional, is_national=False, **parts)
    if observed.moves is not None:
        yield _moves(grid, year, observed.moves.pairs, observed.moves.layout)


def _moves(grid: Grid, year: int, pairs: Floats, layout: Layout) -> pa.Table:
    links, classes = layout.links, layout.classes
    link, sex, origin, band = found = np.nonzero(pairs)
    last_ages = np.append(classes.first_ages[1:] - 1, OPEN_AGE)
    columns = {
        "region": label_column(links.source[link], grid.pools),
        "to_region": label_column(links.target[link], grid.pools),
        "sex": label_column(sex, SEXES if classes.sexes > 1 else [ALL]),
        "origin": label_column(origin, grid.origins if classes.origins > 1 else [ALL]),
        "age": classes.first_ages[band].astype(np.int32),
        "age_to": last_ages[band].astype(np.int32),
        "moves": pairs[found],
    }
    return rows_of("moves", columns, scenario=OBSERVED, year=year)
