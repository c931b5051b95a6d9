"""The rows of `projection` that say what a constraint, a change or a cause of growth came to.

They share the model's columns: `topic` says what each is, and `events` is its figure.
"""

from collections.abc import Iterator, Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.cube import Floats, nation
from cohortes.demography.following import FollowedYear
from cohortes.demography.growth_causes import CAUSES
from cohortes.demography.projection import AssumedYear
from cohortes.python_models.grid import Grid, as_part, cross_labels, rows_of


def rows_of_causes(
    grid: Grid, scenario: str, year: int, national: Floats, regional: Floats | None
) -> Iterator[pa.Table]:
    regional = national if len(grid.tree.finest) == 1 else regional
    for causes, is_national in ((national, True), (regional, False)):
        if causes is not None:
            axes = {"topic": CAUSES, "region": grid.regions(is_national)}
            yield _rows("causes", axes, causes, scenario, year, is_national)


def rows_of_constraint(
    grid: Grid, scenario: str, year: int, followed: FollowedYear
) -> Iterator[pa.Table]:
    for flow, added in followed.added.items():
        for people, is_national in _levels(grid, added):
            axes = {"topic": [flow], "region": grid.regions(is_national)}
            yield _rows("added", axes, people.sum(axis=(1, 2, 3)), scenario, year, is_national)
    if followed.rebasing is not None:
        for people, is_national in _levels(grid, followed.rebasing):
            cells = grid.cells(scenario, year + 1, people, None, is_national)
            yield as_part(cells, "rebasing")


def rows_of_levels(scenario: str, year: int, assumed: AssumedYear) -> Iterator[pa.Table]:
    """The levels that a run with changes met. `kind` has their component and measure."""
    levels = [
        (*level.key, f"{level.component} {level.measure}", level.value)
        for of_level in assumed
        if of_level
        for level in of_level.statements
        if level.key and level.measure != "factor"
    ]
    if levels:
        *texts, values = zip(*levels, strict=True)
        labels = zip(("topic", "region", "sex", "origin", "kind"), texts, strict=True)
        columns = {name: pc.dictionary_encode(pa.array(cells)) for name, cells in labels}
        figures = {"events": pa.array(values, pa.float64())}
        yield rows_of("levels", columns | figures, scenario=scenario, year=year)


def _levels(grid: Grid, cube: Floats) -> list[tuple[Floats, bool]]:
    """The nation's cube, and the regions' if it has them, each with whether it is national."""
    has_regions = len(cube) == len(grid.tree.finest)
    return [(nation(cube), True), (cube, False)] if has_regions else [(cube, True)]


def _rows(
    part: str,
    axes: Mapping[str, Sequence[str]],
    values: Floats,
    scenario: str,
    year: int,
    is_national: bool,
) -> pa.Table:
    columns = {axis: pc.dictionary_encode(labels) for axis, labels in cross_labels(axes).items()}
    columns["events"] = values.ravel()
    return rows_of(part, columns, scenario=scenario, year=year, is_national=is_national)
