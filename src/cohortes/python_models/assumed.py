"""One scenario's rows of the `assumed_*` models, as what the engine takes year by year."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from cohortes.accounts.pairs import Classes, Layout
from cohortes.demography.changes import Change, YearOfChanges
from cohortes.demography.cube import SEXES, Bools, Floats
from cohortes.demography.destinations import Destinations
from cohortes.demography.links import Links
from cohortes.demography.netting import NetMigration
from cohortes.demography.projection import Assumptions
from cohortes.demography.reference import Standards
from cohortes.demography.statements import Statement
from cohortes.demography.step import Rates
from cohortes.python_models.grid import Grid, positions, split_by
from cohortes.python_models.supplied import as_given, supplied_flows
from cohortes.scenarios.assumptions import ALL
from cohortes.scenarios.catalogue import MIGRATION, OF_REGIONS

# Each model of rates: its columns, and the field of Rates that each fills.
_SOURCES = {
    "fertility": {"rate": "fertility"},
    "mortality": {"rate": "mortality", "after_birthday": "deaths_after_birthday"},
    "immigration": {"immigrants": "immigration"},
    "emigration": {"rate": "emigration"},
    "moves": {"rate": "moves"},
    "naturalisation": {"rate": "naturalisation"},
}
_BATCH_ROWS = 250_000


class Assumed:
    """A scenario's assumptions. Rows hold until the next year given, and no rows mean no flow."""

    def __init__(
        self,
        grid: Grid,
        models: Mapping[str, DuckDBPyRelation],
        population: Floats,
        standards: Standards,
    ) -> None:
        self._grid, self._population, self._standards = grid, population, standards
        self._tables = {k: v.to_arrow_table() for k, v in models.items() if k not in _SOURCES}
        self._flows = supplied_flows(grid, self._tables["flows"])
        self._cubes: dict[tuple[int, bool], dict[str, Floats]] = defaultdict(dict)
        for model, fields in _SOURCES.items():
            # As rows, the rates of thousands of regions would take several times the memory.
            for batch in models[model].project("* exclude (scenario)").to_arrow_reader(_BATCH_ROWS):
                self._add(pa.Table.from_batches([batch]), fields)

    def years(self, count: int, is_national: bool) -> Iterator[Assumptions]:
        grid, tables = self._grid, self._tables
        shape = grid.shape(is_national)
        names = [name for fields in _SOURCES.values() for name in fields.values()]
        cubes: dict[str, Any] = {name: np.zeros(shape) for name in names}
        (newborns,) = tables["newborns"].to_pylist()
        destinations = None if is_national else _destinations(grid, tables, self._population)
        calendars = {
            flow: grid.cube(tables["recent"], flow, is_national)
            for flow in (*MIGRATION, "naturalisation")
        }
        targets = split_by(tables["targets"], "year")
        places = grid.regions(is_national)
        nets = split_by(tables["net"].filter(pc.field("region").isin(places)), "year")
        net = None
        for year in range(grid.base_year, grid.base_year + count):
            for name, cube in self._cubes.pop((year, is_national), {}).items():
                cubes[name] = cube if name == "fertility" else np.broadcast_to(cube, shape)
            if is_national or self._population.any(axis=(1, 2, 3)).sum() < 2:
                cubes["moves"] = np.zeros(shape)
            rates = Rates(
                **cubes,
                boys_share=newborns["boys_share"],
                foreign_newborn_share=newborns["foreign_share"],
                destinations=destinations,
            )
            stated = [
                _statement(grid, t, is_national, tables["capacity"], self._standards)
                for t in targets[year].to_pylist()
                if _is_national(grid, t) == is_national
            ]
            links = destinations.links if destinations else None
            given = as_given(grid, self._flows[year], links, self._standards)
            net = _net_migration(nets[year], places) if nets[year] else net
            yield Assumptions(rates, stated, calendars, given, net)

    def changes(self, count: int) -> list[list[YearOfChanges]]:
        """For each of `count` years, in layers. Each acts on the result of the one before it."""
        grid, layers = self._grid, []
        for _, rows in sorted(split_by(self._tables["changes"], "layer").items()):
            years: list[tuple[list[Change], list[Change]]] = [([], []) for _ in range(count)]
            for row in rows.to_pylist():
                is_national = _is_national(grid, row)
                capacity = self._tables["capacity"]
                statement = _statement(grid, row, is_national, capacity, self._standards)
                change = Change(statement, row["scale"], row["shift"], (row["low"], row["high"]))
                of_nation, of_regions = years[row["year"] - grid.base_year]
                (of_nation if is_national else of_regions).append(change)
            layers.append(list[YearOfChanges](years))
        return layers

    @property
    def totals(self) -> pa.Table:
        """The rows of the supplied projection that the scenario follows."""
        return self._tables["supplied"]

    @property
    def has_net_migration(self) -> bool:
        return bool(self._tables["net"])

    @property
    def has_statements(self) -> bool:
        return bool(self._tables["targets"])

    def _add(self, rows: pa.Table, fields: Mapping[str, str]) -> None:
        for is_national in (True, False):
            of_level = rows.filter(pc.field("region").isin(self._grid.regions(is_national)))
            for year, of_year in split_by(of_level, "year").items():
                cubes = self._cubes[year, is_national]
                for column, cube in self._grid.cubes(of_year, fields, is_national).items():
                    cubes[fields[column]] = cube + cubes.get(fields[column], 0)


def _net_migration(rows: pa.Table, places: list[str]) -> NetMigration:
    rates, held = np.zeros((2, len(places)))
    found = positions(rows["region"], places)
    rates[found], held[found] = (rows[name].to_numpy() for name in ("net_rate", "held"))
    return NetMigration(rates, None if rows["held"].null_count else held)


def _is_national(grid: Grid, target: Mapping[str, Any]) -> bool:
    """Whether a target is about everyone in the build, and is met before the regions are."""
    is_whole = len(grid.tree.members[target["region"]]) == len(grid.tree.finest)
    needs_regions = target["component"] in OF_REGIONS and len(grid.tree.finest) > 1
    return is_whole and not needs_regions


def _statement(
    grid: Grid,
    target: Mapping[str, Any],
    is_national: bool,
    capacity: pa.Table,
    standards: Standards,
) -> Statement:
    regions = np.isin(np.arange(len(grid.tree.finest)), grid.tree.members[target["region"]])
    sexes, origins = (
        _is_selected(SEXES, target["sex"]),
        _is_selected(grid.origins, target["origin"]),
    )
    places = np.ones(1, bool) if is_national else regions
    scope = places[:, None, None, None] & sexes[:, None, None] & origins[:, None]
    people = [target[key] for key in ("region", "sex", "origin") if target[key] != ALL]
    year = target["year"] + (target["component"] == "population")
    label = f"{target['parameter']} ({', '.join(people)}) in {year}"
    statement = Statement(
        target["component"], target["measure"], scope, target["value"], target["yields"], label
    )
    key = target["parameter"], target["region"], target["sex"], target["origin"]
    statement = replace(statement, key=key)
    if target["measure"] == "life_expectancy":
        return replace(statement, standard_rates=standards.death_rates.mean(axis=0))
    if target["measure"] != "capacity":
        return statement
    of_component = capacity.filter(pc.field("component") == target["component"])
    (before, unused), (after, next_unused) = (
        [grid.cube(rows, column, is_national) for column in ("capacity", "unused")]
        for rows in (
            of_component.filter(pc.field("year") == target["year"] + later) for later in (0, 1)
        )
    )
    # Homes and jobs are stated as growth, and the population as a total.
    before = before * (target["component"] != "population")
    return replace(statement, capacity=(before, after), unused=next_unused - unused)


def _is_selected(labels: Any, label: str) -> Bools:
    return np.array([label in (each, ALL) for each in labels])


def _destinations(grid: Grid, tables: Mapping[str, pa.Table], population: Floats) -> Destinations:
    """The movers' destinations. Where nobody has left before, they follow the regions' sizes."""
    rows, labels = tables["destinations"], {"sex": SEXES, "origin": grid.origins}
    axes = [labels[axis] if rows and rows[axis][0].as_py() != ALL else [ALL] for axis in labels]
    bounds = np.concatenate([[0], rows["age_from"].to_numpy(), rows["age_to"].to_numpy() + 1])
    classes = Classes(len(axes[0]), len(axes[1]), np.unique(bounds % population.shape[-1]))
    size = population.sum(axis=(1, 2, 3))
    ends = [
        positions(rows[end], grid.pools).astype(np.intp) for end in ("from_region", "to_region")
    ]
    links = Links.among(grid.pool_of, size, *ends)
    shares = np.zeros((len(links), *classes.shape))
    shares[
        links.index(*ends),
        positions(rows["sex"], axes[0]),
        positions(rows["origin"], axes[1]),
        classes.band_of_age[rows["age_from"].to_numpy()],
    ] = rows["share"].to_numpy()
    sizes = links.sum_by_pool(size + 1e-200)[links.target, None, None, None]
    shares = np.where(links.leaving(shares)[links.source] > 0, shares, sizes)
    # A trace of size decides only in a pool that nobody has entered before.
    arrivals, entered = 1e-9 * size, tables["arrivals"]
    arrivals[positions(entered["region"], grid.tree.finest)] += entered["arrivals"].to_numpy()
    return Layout(links, classes).destinations(shares, arrivals, len(grid.origins))
