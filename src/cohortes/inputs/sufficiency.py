"""Whether the data is enough to project from a base year."""

from collections.abc import Iterator, Sequence

import numpy as np

from cohortes.demography.reference import Thresholds
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault
from cohortes.diagnostics.notes import listed, year_ranges
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK


def visible(layers: Sequence[Layer], base_year: int) -> list[Layer]:
    """What was known on 1 January of the base year."""
    return [layer for layer in layers if (layer.year or 0) < base_year + (layer.topic == STOCK)]


def stock_years(layers: Sequence[Layer]) -> list[int]:
    counts = (layer for layer in layers if (layer.topic, layer.kind) == (STOCK, "count"))
    return sorted({layer.year for layer in counts if layer.year})


def regional_years(layers: Sequence[Layer], tree: RegionTree) -> set[int]:
    """The years with a stock below the root. A root with one region under it is that region."""
    counted = stock_years(layers)
    if len(tree.finest) == 1:
        return set(counted)
    named = {x.year for x in layers if x.topic == STOCK and "region" in x.dimensions}
    return {year for year in counted if year in named}


def carried_years(
    layers: Sequence[Layer], tree: RegionTree, base_year: int, thresholds: Thresholds
) -> set[int]:
    """The years up to the base year whose regions are carried on from their last count.

    A national total often comes a year or two before the regions' figures.
    """
    last = max((year for year in regional_years(layers, tree) if year <= base_year), default=None)
    if last is None or base_year - last > thresholds["regions_carried_years"]:
        return set()
    return set(range(last + 1, base_year + 1))


def has_origin(layers: Sequence[Layer]) -> bool:
    return any(layer.topic == STOCK and "origin" in layer.columns for layer in layers)


def shortfalls(layers: Sequence[Layer], tree: RegionTree, base_year: int) -> Iterator[Fault]:
    known = visible(layers, base_year)
    years = stock_years(layers)
    if base_year not in years:
        remedy = f"Choose a base year among {year_ranges(years)}" if years else "Add counts"
        yield Fault(STOCK, f"has no count for the base year, {base_year}", remedy)
        return
    stocks = [layer for layer in known if layer.topic == STOCK]
    yield from _missing_regions(stocks, tree, base_year)
    if not any("age" in layer.columns for layer in stocks):
        yield Fault(STOCK, f"has no ages up to {base_year}", "Add a file by age or age group")
    for table in ("births", "deaths"):
        if not any(layer.topic == table and layer.kind != "weight" for layer in known):
            remedy = "Add an earlier year or choose a later base year: nothing later may be used"
            yield Fault(table, f"has no count or rate before the base year, {base_year}", remedy)


def _missing_regions(stocks: Sequence[Layer], tree: RegionTree, base_year: int) -> Iterator[Fault]:
    counts = [layer for layer in stocks if (layer.kind, layer.year) == ("count", base_year)]
    if not any(layer.rows["value"].sum() for layer in counts):
        yield Fault(counts[0].file, f"counts nobody in {base_year}", "Check its values")
    is_missing = np.all([layer.holders() < 0 for layer in counts], axis=0)
    if base_year in regional_years(stocks, tree):
        named = (tree.members[code] for layer in stocks for code in layer.regions)
        alone = [members[0] for members in named if len(members) == 1]
        is_missing |= ~np.isin(np.arange(len(tree.finest)), alone)
    if missing := [tree.finest[position] for position in np.flatnonzero(is_missing)]:
        remedy = (
            "Add the rows, remove the region from regions.csv or, if it has merged with another, "
            "say so in region_changes.csv"
        )
        codes = listed(missing)
        yield Fault(counts[-1].file, f"rows are missing: region {codes} in {base_year}", remedy)
