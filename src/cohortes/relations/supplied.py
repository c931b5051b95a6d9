"""A supplied projection's rows, as the totals that each year must end on."""

from collections import defaultdict
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.raking import Margin
from cohortes.inputs.layers import layers_of
from cohortes.relations.grid import Grid
from cohortes.tree import RegionTree


def supplied_totals(grid: Grid, rows: pa.Table, is_national: bool) -> dict[int, list[Margin]]:
    """By year of the stock. The root alone can follow only what covers all its regions."""
    root = grid.tree.root
    is_inside = pc.field("region").isin(list(grid.tree.parents))
    if root == grid.whole_tree.root:
        is_inside |= pc.field("region").is_null()
    totals = defaultdict(list)
    for layer in layers_of(rows.filter(is_inside), grid.tree, len(grid.origins)):
        if not is_national:
            totals[layer.year or 0].append(layer.margin())
        elif (layer.holders() >= 0).all():
            alone = replace(layer.pooled(), tree=RegionTree({root: None}, {}))
            totals[layer.year or 0].append(alone.margin())
    return totals
