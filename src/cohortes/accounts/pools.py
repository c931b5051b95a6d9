"""Between which regions moves are counted, where the finest are too many to pair them all."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cohortes.demography import links
from cohortes.demography.tree import RegionTree
from cohortes.inputs.layers import Layer


def is_of_pairs(layer: Layer) -> bool:
    return {"region", "to_region"} <= layer.columns


def move_pools(layers: Sequence[Layer], tree: RegionTree) -> list[str]:
    """For each finest region, the region in which its moves are pooled: itself if possible."""
    pools = tree.cut(links.MOST_FULLY_LINKED)
    return tree.finest if any(_is_finer_than(layer, pools) for layer in layers) else pools


def fit_to_pools(layers: Sequence[Layer], pools: Sequence[str]) -> Iterator[Layer]:
    """The layers, with pairs finer than the pools reduced to departures and arrivals."""
    for layer in layers:
        if not _is_finer_than(layer, pools):
            yield layer
        elif layer.kind == "count":
            yield layer.at_end("region")
            arriving = layer.at_end("to_region")
            rows = arriving.rows.assign(to_region=arriving.rows["region"], region=layer.tree.root)
            yield replace(arriving, rows=rows, columns=layer.columns - {"region"})


def _is_finer_than(layer: Layer, pools: Sequence[str]) -> bool:
    if not is_of_pairs(layer):
        return False
    inner = set(pools)
    return any(inner.intersection(layer.tree.ancestors(code)) for code in layer.regions)
