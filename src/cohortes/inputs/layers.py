"""A layer is one year of one file, over regions that do not hold one another."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import AGES, OPEN_AGE, ORIGINS, SEXES, Bools, Floats, Ints
from cohortes.demography.raking import Margin, Split
from cohortes.demography.tree import RegionTree
from cohortes.inputs.dimensions import merge_ages

AXES = ("region", "sex", "origin", "age")


@dataclass(frozen=True, eq=False)
class Layer:
    """`rows` has region, sex, origin (as positions), ages, line and value; to_region in moves."""

    topic: str
    file: str
    kind: str
    year: int | None
    columns: frozenset[str]
    rows: pd.DataFrame
    tree: RegionTree
    origins: int

    @cached_property
    def regions(self) -> list[str]:
        ends = [self.rows[name] for name in ("region", "to_region") if name in self.columns]
        return sorted(set().union(*(end.unique() for end in ends))) or [self.tree.root]

    @cached_property
    def dimensions(self) -> set[str]:
        """The axes that the layer breaks its values down by."""
        is_regional = self.regions != [self.tree.root]
        return {axis for axis in AXES[1:] if axis in self.columns} | (
            {"region"} if is_regional else set()
        )

    @property
    def shape(self) -> tuple[int, ...]:
        sexes, origins = (2 if axis in self.columns else 1 for axis in ("sex", "origin"))
        return len(self.regions), sexes, origins, len(AGES)

    @cached_property
    def first_ages(self) -> set[int]:
        return set(self.rows["age_from"].unique())

    @cached_property
    def has_single_ages(self) -> bool:
        return bool((self.rows["age_from"] == self.rows["age_to"]).mean() > 0.5)

    def refines(self, other: "Layer") -> bool:
        """Whether this layer covers every region, in at least the other's detail."""
        return (
            self.dimensions >= other.dimensions
            and len(self.regions) >= len(other.regions)
            and self.first_ages >= other.first_ages
            and self._covers_all
        )

    @cached_property
    def _covers_all(self) -> bool:
        return bool((self.holders() >= 0).all())

    def positions(self, column: str = "region") -> Ints:
        codes, named = pd.factorize(self.rows[column])
        return np.searchsorted(np.array(self.regions, object), named.to_numpy(object))[codes]

    def holders(self) -> Ints:
        """For each finest region, the position of the named region that holds it, or -1."""
        holder = np.full(len(self.tree.finest), -1)
        for position, code in enumerate(self.regions):
            holder[self.tree.members[code]] = position
        return holder

    @cached_property
    def first_cells(self) -> Ints:
        """Each row's group: the flat position of its youngest age in an array of `shape`."""
        sex, origin, age = (self.rows[name].to_numpy() for name in ("sex", "origin", "age_from"))
        return np.ravel_multi_index((self.positions(), sex, origin, age), self.shape)

    @cached_property
    def _groups(self) -> tuple[Ints, Floats]:
        """Each row's number of ages, and its value."""
        youngest, oldest, values = (
            self.rows[name].to_numpy() for name in ("age_from", "age_to", "value")
        )
        return oldest - youngest + 1, values

    def groups(self) -> Ints:
        """For each cell of `shape`, the first cell of the row that holds it, or itself."""
        group = np.arange(np.prod(self.shape))
        cells, row = spans(self.first_cells, self._groups[0])
        group[cells] = self.first_cells[row]
        return group.reshape(self.shape)

    def widths(self) -> Ints:
        """By named region and age, the most ages that one row holds together."""
        group = self.groups()
        return np.bincount(group.ravel())[group].max(axis=(1, 2))

    def names_finest(self) -> Bools:
        """For each finest region, whether the layer has it alone."""
        holder = self.holders()
        return (holder >= 0) & (np.bincount(holder + 1)[holder + 1] == 1)

    def margin(self, single_ages: bool = False) -> Margin:
        """The rows as groups of the full cube's cells. The last group is the unnamed regions."""
        size = int(np.prod(self.shape))
        group = np.arange(size).reshape(self.shape) if single_ages else self.groups()
        is_exhaustive = self.kind == "count" or (self.topic, self.kind) == ("births", "rate")
        values = np.append(np.full(size, 0.0 if is_exhaustive else np.nan), np.nan)
        values[self.first_cells] = self._groups[1]
        holder = self.holders()
        by_finest = np.where(holder[:, None, None, None] < 0, size, group[holder])
        full = (len(holder), len(SEXES), self.origins, len(AGES))
        return Margin(np.broadcast_to(by_finest, full).copy(), values)

    def split(self, along: Collection[str]) -> Split:
        """The layer's proportions `along` some axes, leaving the totals of the others free."""
        margin = self.margin()
        index = np.indices(self.shape)
        index[[axis in along for axis in AXES]] = 0
        block = np.ravel_multi_index(tuple(index), self.shape).ravel()
        return Split(margin.group, margin.values, np.append(block, 0))

    def at_end(self, column: str) -> "Layer":
        """A layer of moves as departures from (`region`) or arrivals in (`to_region`) regions."""
        rows = self.rows.assign(region=self.rows[column]).drop(columns="to_region")
        if {"region", "to_region"} <= self.columns:
            # A region that is named at the other end only has a zero at this one.
            silent = sorted(set(self.regions) - set(rows["region"]))
            zeros = rows.iloc[[0] * len(silent)].assign(region=silent, value=0.0)
            rows = pd.concat([rows, zeros], ignore_index=True)
        rows = merge_ages(rows, ["region", "sex", "origin"], ["value"])
        return replace(self, rows=rows, columns=self.columns - {"to_region"} | {"region"})

    def sum_regions(self) -> "Layer":
        """The sum over the layer's regions, as the root's."""
        rows = merge_ages(self.rows.assign(region=self.tree.root), ["sex", "origin"], ["value"])
        return replace(self, rows=rows)


def spans(starts: Ints, widths: Ints) -> tuple[Ints, Ints]:
    """Every position in the given runs, and the run that each belongs to."""
    run = np.repeat(np.arange(len(starts)), widths)
    return starts[run] + np.arange(len(run)) - (widths.cumsum() - widths)[run], run


def layers_of(observations: pa.Table, tree: RegionTree, origins: int) -> list[Layer]:
    """In order of file name, then year, then from wider regions to narrower ones."""
    text = [field.name for field in observations.schema if field.type == pa.string()]
    frame = observations.to_pandas(categories=text)
    files = sorted(frame.groupby("file", observed=True), key=lambda item: str(item[0]))
    return [layer for _, rows in files for layer in _file_layers(rows, tree, origins)]


def _file_layers(rows: pd.DataFrame, tree: RegionTree, origins: int) -> Iterator[Layer]:
    first = rows.iloc[0]
    columns = {name for name in ("region", "to_region", "sex", "origin") if pd.notna(first[name])}
    columns |= {"age"} if pd.notna(first["age_from"]) else set()
    if origins == 1 and "origin" in columns:
        if first["kind"] == "rate":
            return
        columns.remove("origin")
    if (first["topic"], first["kind"]) == ("births", "rate"):
        # Rates for boys and for girls share one exposure, so they add.
        columns.discard("sex")
    places = ["region", "to_region"] if "to_region" in columns else ["region"]
    plain = pd.DataFrame(
        {place: rows[place].astype(object) if place in columns else tree.root for place in places}
        | {
            "year": rows["year"].fillna(0).astype(int),
            "sex": (rows["sex"] == SEXES[1]).astype(int) * ("sex" in columns),
            "origin": (rows["origin"] == ORIGINS[1]).astype(int) * ("origin" in columns),
            "age_from": rows["age_from"].fillna(0).astype(int),
            "age_to": rows["age_to"].fillna(OPEN_AGE).astype(int),
            "line": rows["line"],
            "value": rows["value"],
        }
    )
    is_pairs = {"region", "to_region"} <= columns
    if is_pairs:
        plain = plain[plain["region"] != plain["to_region"]]
    plain = merge_ages(plain, ["year", *places, "sex", "origin"], ["value"])
    for year, of_year in plain.groupby("year"):
        named = set().union(*(of_year[place].unique() for place in places if place in columns))
        depth = {code: len(named.intersection(tree.ancestors(code))) for code in named}
        source = first["topic"], first["file"], first["kind"], int(year) or None
        depths = of_year[places[-1]].map(depth) if any(depth.values()) else None
        for _, layer in [(0, of_year)] if depths is None else of_year.groupby(depths):
            yield Layer(*source, frozenset(columns), layer, tree, origins)
