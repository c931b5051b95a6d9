"""One scenario's rows of the `assumed_*` models, as what the engine takes year by year."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.accounts.pairs import Classes
from cohortes.demography.cube import SEXES, Bools, Floats
from cohortes.demography.destinations import Destinations
from cohortes.demography.projection import Assumptions
from cohortes.demography.statements import Statement
from cohortes.demography.step import Rates
from cohortes.relations.grid import Grid, positions, split_by
from cohortes.relations.supplied import supplied_totals
from cohortes.scenarios.assumptions import ALL
from cohortes.scenarios.catalogue import MIGRATION

# Each field of Rates: its model, and its column there.
_SOURCES = {
    "fertility": ("fertility", "rate"),
    "mortality": ("mortality", "rate"),
    "deaths_after_birthday": ("mortality", "after_birthday"),
    "immigration": ("immigration", "immigrants"),
    "emigration": ("emigration", "rate"),
    "moves": ("moves", "rate"),
    "naturalisation": ("naturalisation", "rate"),
}


def yearly_assumptions(
    grid: Grid, tables: Mapping[str, pa.Table], years: int, is_national: bool, population: Floats
) -> Iterator[Assumptions]:
    """A model's rows hold until the next year that it gives. With no rows, nothing happens."""
    shape = grid.shape(is_national)
    cubes = dict.fromkeys(_SOURCES, np.zeros(shape))
    (newborns,) = tables["newborns"].to_pylist()
    destinations = None if is_national else _destinations(grid, tables["destinations"], population)
    calendars = {
        flow: grid.cube(tables["recent"], flow, is_national)
        for flow in (*MIGRATION, "naturalisation")
    }
    totals = supplied_totals(grid, tables["supplied"], is_national)
    regions = pc.field("region").isin(grid.regions(is_national))
    models = {model for model, _ in _SOURCES.values()}
    own = {model: split_by(tables[model].filter(regions), "year") for model in models}
    targets = split_by(tables["targets"], "year")
    for year in range(grid.base_year, grid.base_year + years):
        for name, (model, column) in _SOURCES.items():
            if rows := own[model].get(year):
                cube = grid.cube(rows, column, is_national)
                cubes[name] = cube if name == "fertility" else np.broadcast_to(cube, shape)
        if is_national:
            cubes["moves"] = np.zeros(shape)
        rates = Rates(
            **cubes,
            boys_share=newborns["boys_share"],
            foreign_newborn_share=newborns["foreign_share"],
            destinations=destinations,
        )
        stated = [
            _statement(grid, t, is_national, tables["dwellings"])
            for t in targets[year].to_pylist()
            if _is_national(grid, t) == is_national
        ]
        yield Assumptions(rates, stated, calendars, totals[year + 1])


def _is_national(grid: Grid, target: Mapping[str, Any]) -> bool:
    """Whether a target is about everyone in the build, and is met before the regions are."""
    is_whole = len(grid.tree.members[target["region"]]) == len(grid.tree.finest)
    needs_regions = target["component"] in ("moves", "housing") and len(grid.tree.finest) > 1
    return is_whole and not needs_regions


def _statement(
    grid: Grid, target: Mapping[str, Any], is_national: bool, dwellings: pa.Table
) -> Statement:
    regions = np.isin(np.arange(len(grid.tree.finest)), grid.tree.members[target["region"]])
    sexes, origins = _chosen(SEXES, target["sex"]), _chosen(grid.origins, target["origin"])
    places = np.ones(1, bool) if is_national else regions
    scope = places[:, None, None, None] & sexes[:, None, None] & origins[:, None]
    people = [target[key] for key in ("region", "sex", "origin") if target[key] != ALL]
    label = f"{target['parameter']} ({', '.join(people)}) in {target['year']}"
    statement = Statement(
        target["component"], target["measure"], scope, target["value"], target["yields"], label
    )
    if target["measure"] != "homes":
        return statement
    before, after = (
        grid.cube(dwellings.filter(pc.field("year") == year), "dwellings", is_national)
        for year in (target["year"], target["year"] + 1)
    )
    return replace(statement, dwellings=(before, after))


def _chosen(labels: Any, label: str) -> Bools:
    return np.array([label in (each, ALL) for each in labels])


def _destinations(grid: Grid, rows: pa.Table, population: Floats) -> Destinations:
    """Those who leave a region that nobody has left before go to the others by their size."""
    labels = {"sex": SEXES, "origin": grid.origins}
    axes = [labels[axis] if rows and rows[axis][0].as_py() != ALL else [ALL] for axis in labels]
    bounds = np.concatenate([[0], rows["age_from"].to_numpy(), rows["age_to"].to_numpy() + 1])
    classes = Classes(len(axes[0]), len(axes[1]), np.unique(bounds % population.shape[-1]))
    finest = grid.tree.finest
    shares = np.zeros((len(finest), len(finest), *classes.shape))
    shares[
        positions(rows["from_region"], finest),
        positions(rows["to_region"], finest),
        positions(rows["sex"], axes[0]),
        positions(rows["origin"], axes[1]),
        classes.band_of_age[rows["age_from"].to_numpy()],
    ] = rows["share"].to_numpy()
    pull = ((population.sum(axis=(1, 2, 3)) + 1) * (1 - np.eye(len(finest))))[..., None, None, None]
    shares = np.where(shares.sum(axis=1, keepdims=True) > 0, shares, pull)
    return classes.destinations(shares, len(grid.origins))
