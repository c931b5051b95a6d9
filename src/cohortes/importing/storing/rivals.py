"""A new file beside the data set's others: in the same unit, and never counting against them."""

from collections.abc import Collection, Iterator, Mapping
from itertools import combinations
from pathlib import Path

import pandas as pd
import pyarrow as pa

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.diagnostics.notes import year_ranges
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.storing.records import Records, read_text_csv
from cohortes.importing.storing.scales import TABLES_OF_SCALE, witness_of_thousands
from cohortes.inputs.agreement import disagreements
from cohortes.inputs.files import is_table_file
from cohortes.inputs.layers import Layer, layers_of
from cohortes.inputs.observations import NET, PARTIAL, SCHEMA, TABLES, read_observations
from cohortes.inputs.seed_files import seed_threshold
from cohortes.inputs.sheet import Sheet

_SHAPE = "_shape"
# For each file, the years in which another's counts prevail, and whose.
Losses = dict[str, dict[int, str]]


class Rivals:
    def __init__(self, folder: Path, records: Records, tree: RegionTree) -> None:
        self._folder, self._records, self._tree = folder, records, tree
        self._read: dict[str, list[Layer]] = {}

    def _files(self, table: str) -> list[Path]:
        paths = [*self._folder.glob(f"{table}.*"), *self._folder.glob(f"{table}/[!.]*")]
        return sorted(p for p in paths if is_table_file(p) and f"{PARTIAL}." not in p.name)

    def _layers(self, table: str) -> list[Layer]:
        """Raises InputError for any fault in the table's files."""
        if table not in self._read:
            faults: list[Fault] = []
            parts = [SCHEMA.empty_table()]
            for path in self._files(table):
                sheet = Sheet(path, path.relative_to(self._folder).as_posix(), faults, True)
                parts.append(read_observations(sheet, table, self._tree.parents, faults))
            if faults:
                raise InputError(faults)
            self._read[table] = layers_of(pa.concat_tables(parts), self._tree, origins=2)
        return self._read[table]

    def check_units(self, written: Mapping[str, Inquiry | None]) -> None:
        """Asks about each file with no stated unit that fits the others only in thousands."""
        if sum(len(self._files(table)) for table in TABLES_OF_SCALE) < 2:
            return
        questions: list[Fault] = []
        for file, inquiry in written.items():
            if inquiry and (table := file.split("/")[0]) in TABLES_OF_SCALE:
                new = [layer for layer in self._layers(table) if layer.file == file]
                others = [x for t in TABLES_OF_SCALE for x in self._layers(t) if x.file != file]
                if witness := witness_of_thousands(new, others):
                    cause = f"gives no unit, and is a thousand times too small beside {witness}"
                    remedy = "Import it on its own, and give" if len(written) > 1 else "Give"
                    inquiry.ask(cause, ["--unit", "1000"], ["--unit", "1"], remedy=remedy)
                    questions += inquiry.questions
        if questions:
            raise InputError(dict.fromkeys(questions))

    def settle(self, written: Collection[str]) -> Iterator[str]:
        """Counts that cannot be met keep only their shape."""
        changed = {file.split("/")[0] for file in written}
        for table in TABLES:
            if table in changed and self._files(table)[1:]:
                yield from self._demote(table, _losses(self._layers(table), self._sources()))
        if changed & {NET, "immigration", "emigration"} and self._files(NET):
            yield from self._demote(NET, self._against_gross_flows())

    def _sources(self) -> dict[str, str]:
        return {file: name for name, x in self._records.records.items() for file in x["files"]}

    def _against_gross_flows(self) -> Losses:
        """An office's balance may hold its statistical adjustment, which nobody counted."""
        arrivals, departures, balances = (
            {
                layer.year or 0: layer
                for layer in self._layers(table)
                if layer.kind == "count" and (layer.holders() >= 0).all()
            }
            for table in ("immigration", "emigration", NET)
        )
        losses: Losses = {}
        for year in arrivals.keys() & departures.keys() & balances.keys():
            came, left, net = (
                x[year].rows["value"].sum() for x in (arrivals, departures, balances)
            )
            if abs(came - left - net) > seed_threshold("count_tolerance") * abs(net) + 1:
                files = {layer.file for layer in self._layers(NET) if layer.year == year}
                for file in files & self._sources().keys():
                    losses.setdefault(file, {})[year] = "immigration less emigration"
        return losses

    def _demote(self, table: str, losses: Losses) -> Iterator[str]:
        sources = self._sources()
        for file, winners in losses.items():
            rows = read_text_csv(self._folder / file)
            is_lost = rows["year"].astype(int).isin(list(winners))
            self._records.write(sources[file], file, rows[~is_lost])
            self._read.pop(table, None)
            rivals = f"{', '.join(sorted(set(winners.values())))} in {year_ranges(winners)}"
            if table == NET:
                yield f"{file} disagrees with {rivals}: those years are left out"
                continue
            shape = file.removesuffix(".csv") + f"{_SHAPE}.csv"
            weights = [rows[is_lost].rename(columns={"count": "weight"})]
            if (self._folder / shape).exists():
                weights.insert(0, read_text_csv(self._folder / shape))
            self._records.write(
                sources[file], shape, pd.concat(weights).sort_values("year", kind="stable")
            )
            yield f"{file} disagrees with {rivals}: those years give shape only, in {shape}"


def _losses(layers: list[Layer], imported: Collection[str]) -> Losses:
    """The user's own file prevails, then the one with more regions, then the first by name."""
    losers: Losses = {}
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
