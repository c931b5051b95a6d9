"""What is supplied, as margins: the totals that a year must end on, and its flows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.cube import OPEN_AGE, SEXES
from cohortes.demography.following import OutsideProjection
from cohortes.demography.links import Links
from cohortes.demography.raking import Margin
from cohortes.demography.reference import Standards
from cohortes.demography.supplied import Given, standard_schedule
from cohortes.demography.tree import RegionTree
from cohortes.inputs.dimensions import merge_ages
from cohortes.inputs.layers import Layer, layers_of
from cohortes.inputs.supplied import COMPONENT_OF
from cohortes.python_models.grid import Grid


def outside_projection(
    grid: Grid, rows: pa.Table, scenario: Mapping[str, Any]
) -> OutsideProjection:
    """The root alone can follow only what covers all its regions."""
    root = grid.tree.root
    is_inside = pc.field("region").isin(list(grid.tree.parents))
    if root == grid.whole_tree.root:
        is_inside |= pc.field("region").is_null()
    layers = layers_of(rows.filter(is_inside), grid.tree, len(grid.origins))
    has_regions = len(grid.tree.finest) > 1 and any(layer.regions != [root] for layer in layers)
    national, regional = defaultdict(list), defaultdict(list)
    for layer in layers:
        ahead = (layer.year or 0) - grid.base_year
        if has_regions:
            regional[ahead].append(layer.margin())
        if (layer.holders() >= 0).all():
            alone = replace(layer.sum_regions(), tree=RegionTree({root: None}, {}))
            national[ahead].append(alone.margin())
    settings = (bool(scenario[name]) for name in ("rebase_projection", "adjust_migration_only"))
    return OutsideProjection(national, regional, *settings)


def supplied_flows(grid: Grid, rows: pa.Table) -> dict[int, list[Layer]]:
    """Group the supplied flows by year. Births by sex and by mother's age become two layers."""
    years: dict[int, list[Layer]] = defaultdict(list)
    for layer in layers_of(rows, grid.tree, len(grid.origins)):
        parts = [layer]
        if layer.topic == "births" and {"sex", "age"} <= layer.columns:
            by_age = merge_ages(layer.rows.assign(sex=0), ["region", "sex", "origin"], ["value"])
            by_sex = layer.rows.assign(age_from=0, age_to=OPEN_AGE)
            by_sex = merge_ages(by_sex, ["region", "sex", "origin"], ["value"])
            parts = [
                replace(layer, rows=part_rows, columns=layer.columns - {without})
                for part_rows, without in ((by_age, "sex"), (by_sex, "age"))
            ]
        years[layer.year or 0] += parts
    # Raking ends on the last margin, so the shares go before those that set the total.
    for layer in _sex_shares(grid, rows):
        years[layer.year or 0].insert(0, layer)
    return years


def _sex_shares(grid: Grid, rows: pa.Table) -> Iterator[Layer]:
    """Rates of bearing girls and of bearing boys add up to one rate, and give the sex ratio."""
    is_wanted = (pc.field("topic") == "births") & (pc.field("kind") == "rate")
    rates = rows.filter(is_wanted & pc.field("sex").is_valid())
    kinds = pa.repeat("weight", len(rates))
    weights = rates.set_column(rates.schema.get_field_index("kind"), "kind", kinds)
    for layer in layers_of(weights, grid.tree, len(grid.origins)):
        years = layer.rows["age_to"] - layer.rows["age_from"] + 1
        totals = layer.rows.assign(value=layer.rows["value"] * years, age_from=0, age_to=OPEN_AGE)
        totals = merge_ages(totals, ["region", "sex", "origin"], ["value"])
        mothers = totals.groupby(["region", "origin"])["value"]
        shares = totals.assign(value=totals["value"] / mothers.transform("sum"))
        shares = shares[(mothers.transform("size") == len(SEXES)) & shares["value"].notna()]
        if len(shares):
            yield replace(layer, rows=shares, columns=layer.columns - {"age"})


def as_given(
    grid: Grid, layers: list[Layer], links: Links | None, standards: Standards
) -> list[Given]:
    """The layers as margins: of the nation without `links`, and otherwise of the regions."""
    root, given = grid.tree.root, []
    needs_regions = [x for x in layers if x.topic == "moves" or x.regions != [root]]
    if links is not None and not needs_regions:
        return []
    for layer in layers:
        component, label = COMPONENT_OF[layer.topic], f"{layer.file} in {layer.year}"
        schedule = standard_schedule(component, standards)
        is_whole, adds_up = (layer.holders() >= 0).all(), layer.kind == "count"
        if links is None:
            if component != "moves" and is_whole and (adds_up or not layer.regions[1:]):
                alone = replace(layer.sum_regions(), tree=RegionTree({root: None}, {}))
                given.append(Given(component, alone.margin(), label, schedule, layer.kind))
        elif "to_region" not in layer.columns:
            given.append(Given(component, layer.margin(), label, schedule, layer.kind))
        else:
            given.append(Given(component, _by_link(layer, links), label, schedule, is_by_link=True))
            if "region" in layer.columns and layer.regions == grid.tree.finest:
                given.append(Given(component, layer.at_end("region").margin(), label, schedule))
    return given


def _by_link(layer: Layer, links: Links) -> Margin:
    """Moves within a named region, or to one that the file does not name, are left free."""
    holders, size = np.full(links.pools, -1), len(layer.regions)
    holders[links.pool_of] = layer.holders()
    has_both = "region" in layer.columns
    source, target = holders[links.source] * has_both, holders[links.target]
    is_free = (source < 0) | (target < 0) | (has_both & (source == target))
    cells = (layer.positions() * size if has_both else 0) + layer.positions("to_region")
    values = np.bincount(cells, layer.rows["value"], size * size)
    return Margin(np.where(is_free, len(values), source * size + target), np.append(values, np.nan))
