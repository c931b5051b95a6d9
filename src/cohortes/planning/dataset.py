"""A data set's folder, read whole, with every fault reported at once."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import pyarrow as pa

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs import (
    boundaries,
    changes,
    counted_households,
    coverage,
    model_life_tables,
    references,
    register,
    surveys,
    unused,
)
from cohortes.inputs.agreement import disagreements
from cohortes.inputs.description import NEW_YEAR, Description, read_description
from cohortes.inputs.files import SUFFIXES, files_under, is_table_file, visible
from cohortes.inputs.layers import Layer, layers_of
from cohortes.inputs.observations import REQUIRED_TABLES, SCHEMA, STOCK, TABLES, read_observations
from cohortes.inputs.partials import with_parts_joined
from cohortes.inputs.parts import SCHEMA as PARTS
from cohortes.inputs.parts import read_part
from cohortes.inputs.regions import read_regions
from cohortes.inputs.sheet import Sheet, typed
from cohortes.inputs.supplied import COMPONENT_OF, SUPPLIED, read_supplied
from cohortes.inputs.text import sha256
from cohortes.scenarios.assumptions import Assumption, read_assumptions
from cohortes.scenarios.book import OBSERVED, Book, built_in, read_scenarios, with_supplied
from cohortes.scenarios.catalogue import Catalogue, built_in_catalogue

_SINGLE_FILES = (
    "regions",
    "scenarios",
    "assumptions",
    "model_life_tables",
    "world_zones",
    "years_lived",
    "limit_life_table",
    "region_changes",
    "breaks",
)
# Optional tables that are not part of the accounts, each with its reader and its columns.
_REFERENCES = {
    "model_life_tables": (model_life_tables.read_model_life_tables, model_life_tables.SCHEMA),
    "headship": (surveys.read_headship, surveys.SCHEMA),
    "household_sizes": (surveys.read_household_sizes, surveys.SCHEMA),
    "households": (counted_households.read_households, counted_households.SCHEMA),
    "collective": (read_part, PARTS),
    "derived": (read_part, PARTS),
    "world_zones": (references.read_world_zones, references.WORLD_ZONES),
    "years_lived": (references.read_years_lived, references.YEARS_LIVED),
    "limit_life_table": (references.read_limit_life_table, references.LIMIT_LIFE_TABLE),
    "register": (register.read_register, register.SCHEMA),
    "region_changes": (changes.read_region_changes, changes.REGION_CHANGES),
    "breaks": (changes.read_breaks, changes.BREAKS),
}
_KNOWN = (*TABLES, *_SINGLE_FILES, *_REFERENCES, "projections", "supplied", "mappings")
_FORMATS = f"Save it as {', '.join(SUFFIXES)}"


@dataclass(frozen=True)
class Dataset:
    """`files` has the hash of each file read, and `unread` the names of those that were not.

    `ignored` says what was read and not used, and why.
    """

    folder: Path
    description: Description
    tree: RegionTree
    observations: pa.Table
    layers: list[Layer]
    references: dict[str, pa.Table]
    book: Book
    files: dict[str, str]
    unread: list[str]
    ignored: list[str]
    outlines: boundaries.Outlines
    coverages: list[coverage.Coverage]


def read_dataset(folder: Path, catalogue: Catalogue | None = None) -> Dataset:
    if not folder.is_dir():
        remedy = "Give the folder that holds dataset.yml; `cohortes init DIR` writes an example"
        raise InputError(Fault(str(folder), "is not a folder", remedy))
    reader = _Reader(folder)
    description, codes, tree = reader.description(), *reader.regions()
    read = [part for table in TABLES for part in reader.observations(table, codes)]
    places = dict.fromkeys(("register", "region_changes"), tree.finest) if tree else {}
    optional = {table: reader.reference(table, places.get(table, codes)) for table in _REFERENCES}
    optional["parts"] = pa.concat_tables([optional.pop("collective"), optional.pop("derived")])
    optional["projections"], supplied = reader.projections(codes)
    optional["supplied"] = reader.supplied(codes)
    tables = _tables_of(optional["supplied"])
    book = reader.book(codes, supplied, tables, catalogue or built_in_catalogue())
    outlines = reader.outlines(codes)
    unread = reader.unread()
    for table in ("headship", "household_sizes"):
        reader.faults += surveys.double_counts(optional[table], tree) if tree else []
    if tree:
        reader.faults += counted_households.contradictions(optional["households"], tree)
    observations = pa.concat_tables([SCHEMA.empty_table(), *read])
    observations, lone_parts = with_parts_joined(observations, tree.root if tree else "")
    ignored = reader.ignored + [
        f"{name} counts a part of the people, and is left out where no file has the rest or a total"
        for name in lone_parts
    ]
    observations = changes.with_absent_regions(observations, optional["region_changes"])
    layers = layers_of(observations, tree, origins=2) if tree else []
    faults = reader.faults + disagreements(
        layer for layer in layers if layer.file not in reader.broken
    )
    if not faults:
        faults += coverage.impossible_households(optional["households"], layers)
    if faults or tree is None:
        raise InputError(sorted(faults, key=lambda fault: (fault.file, fault.line or 0)))
    coverages = list(coverage.coverages(optional["headship"], layers))
    optional["headship"] = coverage.with_unweighted_marked(optional["headship"], coverages)
    return Dataset(
        folder,
        description,
        tree,
        observations,
        layers,
        optional,
        book,
        reader.files,
        unread,
        ignored,
        outlines,
        coverages,
    )


class _Reader:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.faults: list[Fault] = []
        self.files: dict[str, str] = {}
        self.ignored: list[str] = []
        self._reference_date = NEW_YEAR

    @property
    def broken(self) -> set[str]:
        return {fault.file for fault in self.faults}

    def description(self) -> Description:
        path = self.folder / "dataset.yml"
        with self._going_on():
            if not path.exists():
                raise InputError(Fault(path.name, "is missing", "Write `name: my_country` in it"))
            self.files[path.name] = sha256(path)
            description = read_description(path, self.faults)
            self._reference_date = description.reference_date
            return description
        return Description()

    def regions(self) -> tuple[list[str] | None, RegionTree | None]:
        for sheet in self.sheets("regions", is_required=True):
            with self._going_on():
                return read_regions(sheet)
        return None, None

    def observations(self, table: str, codes: Collection[str] | None) -> Iterator[pa.Table]:
        for sheet in self.sheets(table, table in REQUIRED_TABLES):
            with self._going_on():
                yield read_observations(sheet, table, _codes_for(sheet, codes), self.faults)

    def reference(self, table: str, codes: Collection[str] | None) -> pa.Table:
        read, schema = _REFERENCES[table]
        parts = [schema.empty_table()]
        for sheet in self.sheets(table):
            with self._going_on():
                rows = read(sheet, _codes_for(sheet, codes))
                parts.append(typed(rows.assign(file=sheet.name), schema))
        return pa.concat_tables(parts)

    def projections(self, codes: Collection[str] | None) -> tuple[pa.Table, dict[str, str]]:
        """Supplied projections: their rows, with the name as `topic`, and each name's file."""
        parts, files = [SCHEMA.empty_table()], dict[str, str]()
        for sheet in self.sheets("projections"):
            name = re.sub(r"(?i)\.\w+(\.gz)?$", "", Path(sheet.name).name)
            with self._going_on():
                if name in (*files, *built_in().scenarios, OBSERVED):
                    remedy = "Rename the file: it names its scenario"
                    raise InputError(Fault(sheet.name, f"{name!r} is already a scenario", remedy))
                files[name] = sheet.name
                if "count" not in sheet.columns:
                    raise InputError(sheet.header_fault("the column is missing", "Add it", "count"))
                rows = read_observations(sheet, STOCK, _codes_for(sheet, codes), self.faults)
                parts.append(rows.set_column(0, "topic", pa.repeat(name, len(rows))))
        return pa.concat_tables(parts), files

    def supplied(self, codes: Collection[str] | None) -> pa.Table:
        parts = [SUPPLIED.empty_table()]
        for sheet in self.sheets("supplied"):
            _, name, table, *_ = (*sheet.name.split("/"), "", "")
            table = table.split(".")[0].lower()
            with self._going_on():
                if table not in COMPONENT_OF:
                    remedy = (
                        f"Name it supplied/NAME/TABLE.csv, with one of {', '.join(COMPONENT_OF)}"
                    )
                    raise InputError(Fault(sheet.name, "is no table that can be supplied", remedy))
                if name in (*built_in().scenarios, OBSERVED):
                    remedy = "Rename the folder: it names its scenario"
                    raise InputError(Fault(sheet.name, f"{name!r} is already a scenario", remedy))
                parts.append(
                    read_supplied(sheet, name, table, _codes_for(sheet, codes), self.faults)
                )
        return pa.concat_tables(parts)

    def book(
        self,
        codes: Collection[str] | None,
        supplied: Mapping[str, str],
        tables: Mapping[str, Collection[str]],
        catalogue: Catalogue,
    ) -> Book:
        known, users = built_in(), {}
        assumptions: list[Assumption] = []
        for sheet in self.sheets("scenarios"):
            with self._going_on():
                users = read_scenarios(
                    sheet, known.scenarios, _codes_for(sheet, codes), catalogue, supplied, tables
                )
        is_unread = not users and any(name.startswith("scenarios.") for name in self.broken)
        users = with_supplied(users, supplied, tables)
        for sheet in self.sheets("assumptions"):
            with self._going_on():
                names = set(sheet.text("scenario")) if is_unread else users
                assumptions = read_assumptions(sheet, names, _codes_for(sheet, codes), catalogue)
        return Book({**known.scenarios, **users}, (*known.assumptions, *assumptions), catalogue)

    def outlines(self, codes: Collection[str] | None) -> boundaries.Outlines:
        with self._going_on():
            paths = (self.folder / name for name in boundaries.FILES)
            if codes and (path := next(filter(Path.exists, paths), None)):
                self.files[path.name] = sha256(path)
                return boundaries.read_boundaries(path, codes)
        return {}

    def unread(self) -> list[str]:
        """A near miss of a table's name is a fault: its data would be left out unnoticed."""
        for path in visible(self.folder):
            stem = path.name.split(".")[0].lower()
            if stem in _KNOWN or not (is_table_file(path) or path.is_dir()):
                continue
            if close := get_close_matches(stem, _KNOWN, n=1, cutoff=0.87):
                remedy = f"Name it {close[0]}, or move it out of the data set"
                self.faults.append(Fault(path.name, "is not the name of a table", remedy))
        return [path.name for path in unused.unread_paths(self.folder, self.files)]

    def sheets(self, table: str, is_required: bool = False) -> Iterator[Sheet]:
        paths = [p for p in visible(self.folder) if p.name.split(".")[0].lower() == table]
        if not paths and is_required:
            remedy = (
                f"Add {table}.csv, or a folder {table}/" if table in TABLES else f"Add {table}.csv"
            )
            self.faults.append(Fault(f"{table}.csv", "is missing", remedy))
        files = [file for path in paths for file in files_under(path)]
        if paths and not files and is_required:
            self.faults.append(Fault(table, "holds no file", "Add the table's files"))
        for position, path in enumerate(files):
            name = path.relative_to(self.folder).as_posix()
            with self._going_on():
                if not is_table_file(path):
                    raise InputError(Fault(name, "is not in a known format", _FORMATS))
                if position and table in _SINGLE_FILES:
                    raise InputError(Fault(name, f"is a second file of {table}", "Keep one"))
                self.files[name] = sha256(path)
                sheet = Sheet(path, name, self.faults, self._reference_date != NEW_YEAR)
                self.ignored += unused.unread_columns(table, name, sheet.columns)
                yield sheet

    @contextmanager
    def _going_on(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.faults.extend(error.faults)


def _tables_of(supplied: pa.Table) -> dict[str, set[str]]:
    """Each supplied folder's components."""
    found = defaultdict(set)
    for row in supplied.group_by(["supplied", "topic"]).aggregate([]).to_pylist():
        found[row["supplied"]].add(COMPONENT_OF[row["topic"]])
    return dict(sorted(found.items()))


def _codes_for(sheet: Sheet, codes: Collection[str] | None) -> Collection[str]:
    """Without a readable regions.csv any code passes, so that other faults are still found."""
    if codes is not None:
        return codes
    return {code for place in ("region", "from_region", "to_region") for code in sheet.text(place)}
