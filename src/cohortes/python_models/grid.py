"""The labels of a build's axes, to turn cubes into rows and rows into cubes."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.cube import AGES, ORIGINS, SEXES, Floats, Ints, nation
from cohortes.demography.ledger import SIGNS, Ledger
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault
from cohortes.scenarios.assumptions import ALL

_AT_AGE = ("births", "deaths", "immigration", "emigration", "moves_in", "moves_out")
_PARTS = ("from_rest", "unregistered_at_age", "step")
_FLOW_COLUMNS = (
    "population_start",
    *SIGNS,
    "unexplained",
    "population_end",
    *(f"{name}_at_age" for name in _AT_AGE),
)


@dataclass(frozen=True)
class Grid:
    """`whole_tree` is the data set's. `tree` is the part of it that the build projects."""

    whole_tree: RegionTree
    tree: RegionTree
    base_year: int
    origin: str | None
    # The regions between which moves are counted, and each finest region's place among them.
    pools: list[str]
    pool_of: Ints

    @classmethod
    def read(cls, build: pa.Table, regions: pa.Table) -> "Grid":
        (options,), rows = build.to_pylist(), regions.to_pylist()
        tree = RegionTree(
            *({row["region"]: row[key] for row in rows} for key in ("parent", "name"))
        )
        subtree = tree.under(options["region"])
        held = {row["region"]: row["move_pool"] for row in rows}
        pools, pool_of = np.unique(
            np.array([held[c] for c in subtree.finest], object), return_inverse=True
        )
        return cls(tree, subtree, options["base_year"], options["origin"], list(pools), pool_of)

    @property
    def origins(self) -> Sequence[str]:
        return ORIGINS if self.origin else (ALL,)

    def regions(self, is_national: bool) -> list[str]:
        return [self.tree.root] if is_national else self.tree.finest

    def shape(self, is_national: bool) -> tuple[int, int, int, int]:
        return len(self.regions(is_national)), len(SEXES), len(self.origins), len(AGES)

    def cube(self, rows: pa.Table, column: str, is_national: bool) -> Floats:
        return self.cubes(rows, [column], is_national)[column]

    def cubes(self, rows: pa.Table, columns: Iterable[str], is_national: bool) -> dict[str, Floats]:
        """Zero where there is no row. An axis that the rows lack has length 1."""
        axes = {"region": self.regions(is_national), "sex": SEXES, "origin": self.origins}
        is_wanted = pc.is_in(rows["region"], pa.array(axes["region"], pa.string()))
        rows = rows if pc.all(is_wanted).as_py() else rows.filter(is_wanted)
        sizes = [len(axes[axis]) if axis in rows.column_names else 1 for axis in axes]
        index = [positions(rows[a], axes[a]) if a in rows.column_names else 0 for a in axes]
        cells = np.ravel_multi_index((*index, rows["age"].to_numpy()), (*sizes, len(AGES)))
        cubes = {column: np.zeros((*sizes, len(AGES))) for column in columns}
        for column, cube in cubes.items():
            cube.reshape(-1)[cells] = rows[column].to_numpy()
        return cubes

    def cells(
        self,
        scenario: str,
        year: int,
        stock: Floats,
        ledger: Ledger | None,
        is_national: bool,
        **parts: Floats | None,
    ) -> pa.Table:
        """A row for each cell. A year with no ledger has its stock alone."""
        values: dict[str, Floats | None] = dict.fromkeys(_FLOW_COLUMNS)
        for name in _PARTS:
            part = parts.get(name)
            values[name] = np.zeros_like(stock) if part is None else part
        if ledger is not None:
            values |= ledger.by_cohort | {f"{k}_at_age": ledger.at_age[k] for k in _AT_AGE}
            values["population_start"] = ledger.population_start
            values["population_end"] = ledger.population_end
            values["unexplained"] = ledger.unexplained
        axes = {"region": self.regions(is_national), "sex": SEXES, "origin": self.origins}
        index = np.indices(self.shape(is_national), np.int32).reshape(4, -1)
        columns = {axis: label_column(index[i], axes[axis]) for i, axis in enumerate(axes)}
        columns["age"] = pa.array(index[-1])
        for name, cube in ({"population": stock} | values).items():
            if cube is None:
                columns[name] = pa.nulls(index.shape[1], pa.float64())
            else:
                columns[name] = pa.array((nation(cube) if is_national else cube).ravel())
        return rows_of("cells", columns, scenario=scenario, year=year, is_national=is_national)


def positions(column: pa.ChunkedArray, labels: Sequence[str]) -> Ints:
    return pc.index_in(column, pa.array(labels, pa.string())).to_numpy()


def split_by(rows: pa.Table, column: str) -> dict[Any, pa.Table]:
    """The rows with each value, in their order. One pass serves where a filter would take many."""
    encoded = pc.dictionary_encode(rows[column].combine_chunks())
    codes = encoded.indices.to_numpy()
    ordered, sizes = rows.take(np.argsort(codes, kind="stable")), np.bincount(codes)
    parts = map(ordered.slice, sizes.cumsum() - sizes, sizes)
    return defaultdict(
        rows.schema.empty_table, zip(encoded.dictionary.to_pylist(), parts, strict=True)
    )


def label_column(index: Ints, labels: Sequence[str]) -> pa.Array:
    return pa.DictionaryArray.from_arrays(index.astype(np.int32), pa.array(labels, pa.string()))


def cross_labels(labels: Mapping[str, Sequence[Any]]) -> dict[str, pa.Array]:
    """Columns with every combination of the labels. The last varies fastest."""
    index = np.indices([len(each) for each in labels.values()]).reshape(len(labels), -1)
    return {name: pa.array(labels[name]).take(index[i]) for i, name in enumerate(labels)}


def rows_of(part: str, columns: Mapping[str, Any], **constants: str | int | bool) -> pa.Table:
    """A model has one output, so `part` says which of its views a row belongs to."""
    table = pa.table(dict(columns))
    for name, value in ({"part": part} | constants).items():
        if isinstance(value, str):
            column = label_column(np.zeros(len(table), np.intp), [value])
        else:
            column = pa.array(np.full(len(table), value, bool if isinstance(value, bool) else "i4"))
        table = table.append_column(name, column)
    return table


def as_part(rows: pa.Table, part: str) -> pa.Table:
    return rows_of(part, {name: rows[name] for name in rows.column_names if name != "part"})


def rows_of_notes(notes: pa.Table) -> pa.Table:
    return rows_of(
        "notes", {name: pc.dictionary_encode(notes[name]) for name in notes.column_names}
    )


def rows_of_faults(faults: Sequence[Fault]) -> pa.Table:
    texts = pa.array([json.dumps(asdict(fault)) for fault in faults], pa.string())
    return rows_of("faults", {"fault": pc.dictionary_encode(texts)})
