"""Two sources that count the same people differently cannot both be met."""

from itertools import combinations
from pathlib import Path

import pandas as pd
import pyarrow as pa

from cohortes.faults import Fault, InputError
from cohortes.inputs.agreement import disagreements
from cohortes.inputs.files import is_table_file
from cohortes.inputs.layers import Layer, layers_of
from cohortes.inputs.observations import SCHEMA, read_observations
from cohortes.inputs.sheet import Sheet
from cohortes.tree import RegionTree

SHAPE = "_shape"


def table_layers(folder: Path, table: str, tree: RegionTree) -> list[Layer]:
    """Raises InputError for any fault in the table's files."""
    faults: list[Fault] = []
    paths = [*folder.glob(f"{table}.*"), *folder.glob(f"{table}/[!.]*")]
    parts = [
        read_observations(
            Sheet(path, path.relative_to(folder).as_posix(), faults), table, tree.parents, faults
        )
        for path in sorted(paths)
        if is_table_file(path)
    ]
    if faults:
        raise InputError(faults)
    return layers_of(pa.concat_tables([SCHEMA.empty_table(), *parts]), tree, origins=2)


def losing_years(layers: list[Layer], imported: set[str]) -> dict[str, dict[int, str]]:
    """For each imported file, the years in which another's counts prevail, and whose.

    The user's own file prevails, then the one with more regions, then the first by name.
    """
    losers: dict[str, dict[int, str]] = {}
    counts = [layer for layer in layers if layer.kind == "count"]
    for year in {layer.year or 0 for layer in counts}:
        ranked = sorted(
            (layer for layer in counts if layer.year == year),
            key=lambda layer: (layer.file in imported, -len(layer.regions), layer.file),
        )
        for winner, loser in combinations(ranked, 2):
            is_open = all(year not in losers.get(layer.file, {}) for layer in (winner, loser))
            if is_open and loser.file in imported and disagreements([winner, loser]):
                losers.setdefault(loser.file, {})[year] = winner.file
    return losers


def demoted(rows: pd.DataFrame, years: list[int]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows that stay counts, and those that keep only their shape."""
    is_lost = rows["year"].astype(int).isin(years)
    return rows[~is_lost], rows[is_lost].rename(columns={"count": "weight"})
