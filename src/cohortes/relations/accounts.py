"""The rows of the model `accounts`."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from cohortes.accounts.history import ObservedYear, observed_years
from cohortes.accounts.pairs import Classes, Layout
from cohortes.accounts.subtree import within
from cohortes.demography.cube import OPEN_AGE, SEXES, Floats
from cohortes.demography.links import Links
from cohortes.inputs.layers import layers_of
from cohortes.notes import Notes
from cohortes.relations.grid import Grid, labelled, rows_of, rows_of_notes
from cohortes.scenarios.assumptions import ALL
from cohortes.scenarios.book import OBSERVED


def completed_accounts(grid: Grid, observations: pa.Table) -> Iterator[pa.Table]:
    notes = Notes()
    layers = layers_of(observations, grid.whole_tree, len(grid.origins))
    years = observed_years(layers, grid.base_year, grid.origin, notes)
    if grid.tree.root != grid.whole_tree.root:
        members = grid.whole_tree.members[grid.tree.root]
        years = (within(year, members) for year in years if year.has_regional_stock)
        text = f"moves across the border of {grid.tree.root} count as external migration"
        notes.add("moves", "estimated", text)
    # Empty parts first, so that the table has every column whatever the data holds.
    nowhere = Layout(Links.complete(np.zeros(1, np.intp)), Classes(1, 1, np.array([0])))
    yield _moves(grid, grid.base_year, np.zeros((0, 1, 1, 1)), nowhere)
    yield rows_of_notes(Notes().table())
    for year in years:
        yield from _rows(grid, year)
    yield rows_of_notes(notes.table())


def _rows(grid: Grid, observed: ObservedYear) -> Iterator[pa.Table]:
    year, stock, ledger = observed.year, observed.stock, observed.ledger
    parts = {"from_rest": observed.from_rest, "unregistered_at_age": observed.unregistered}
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
        "region": labelled(links.source[link], grid.pools),
        "to_region": labelled(links.target[link], grid.pools),
        "sex": labelled(sex, SEXES if classes.sexes > 1 else [ALL]),
        "origin": labelled(origin, grid.origins if classes.origins > 1 else [ALL]),
        "age": classes.first_ages[band].astype(np.int32),
        "age_to": last_ages[band].astype(np.int32),
        "moves": pairs[found],
    }
    return rows_of("moves", columns, scenario=OBSERVED, year=year)
