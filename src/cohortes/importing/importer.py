"""Writing offices' files into a data set."""

import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd
import yaml

from cohortes.faults import Fault, InputError
from cohortes.importing import microdata
from cohortes.importing.draft import RECORDS, draft_of
from cohortes.importing.formats.detection import read_cells
from cohortes.importing.geography import NAMELESS, Geography
from cohortes.importing.options import ImportOptions
from cohortes.importing.rivals import SHAPE, demoted, losing_years, table_layers
from cohortes.importing.tabulation import PLACES
from cohortes.importing.understanding import understand
from cohortes.inputs.description import read_description
from cohortes.inputs.observations import TABLES
from cohortes.inputs.regions import read_regions
from cohortes.inputs.sheet import Sheet
from cohortes.inputs.text import read_bytes, read_text
from cohortes.inputs.words import folded, mention
from cohortes.notes import year_ranges
from cohortes.tree import RegionTree


def import_files(
    files: Sequence[tuple[Path, ImportOptions]], dataset: Path, credit: str = ""
) -> list[str]:
    """Returns what was understood and left out. On any fault the data set stays as it was."""
    with draft_of(dataset) as draft:
        importer = _Importer(draft, dataset.resolve().name, credit)
        faults: list[Fault] = []
        # The population sets the regions and the kind of origin that the others follow.
        for path, options in sorted(
            files, key=lambda f: "population" not in (f[1].table, mention("table", f[0].name))
        ):
            try:
                importer.read(path, options)
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(faults)
        importer.finish()
        return importer.report


class _Importer:
    def __init__(self, draft: Path, name: str, credit: str) -> None:
        self.report: list[str] = []
        self._draft, self._changed = draft, set[str]()
        self._record_file, self._description = draft / RECORDS / "files.json", draft / "dataset.yml"
        is_known = self._record_file.exists()
        self._records = json.loads(self._record_file.read_text("utf-8")) if is_known else {}
        self._read_now: set[str] = set()
        if not self._description.exists():
            about = {"name": name or "dataset"} | ({"credit": credit} if credit else {})
            self._description.write_text(yaml.safe_dump(about, allow_unicode=True), "utf-8")
        faults: list[Fault] = []
        self._origin = read_description(self._description, faults).origin
        self._regions = next(iter(sorted(draft.glob("regions.*"))), draft / "regions.csv")
        self._tree = None
        if self._regions.exists():
            _, self._tree = read_regions(Sheet(self._regions, self._regions.name, faults))
        if faults:
            raise InputError(faults)
        self._geography = Geography(self._tree)

    def read(self, path: Path, options: ImportOptions) -> None:
        raw = read_bytes(path, str(path))
        if microdata.is_microdata(raw):
            self._read_survey(raw, path)
            return
        cells = read_cells(raw, str(path), set(options.columns))
        found = understand(cells, str(path), options, self._geography, self._origin)
        self._set_origin(found.origin)
        stem = re.sub(r"(\.[A-Za-z]{2,7}){1,2}$", "", path.name) or path.name
        source = f"{found.table}/{folded(stem).replace(' ', '_')[:100] or 'file'}"
        source = self._free(source, path.name)
        for file in self._records.get(source, {}).get("files", []):
            (self._draft / file).unlink(missing_ok=True)
        digest = hashlib.sha256(raw).hexdigest()
        self._records[source] = {"source": path.name, "sha256": digest, "files": []}
        self.report.append(f"{path.name}: {found.table}")
        for ending, rows in found.parts.items():
            self.report.append(f"  {source}{ending}.csv: {_summary(rows)}")
            is_nameless = "region" in rows and (rows["region"] == NAMELESS).all()
            self._write(
                source,
                f"{source}{ending}.csv",
                rows.drop(columns="region") if is_nameless else rows,
            )
        self.report += [f"  {line}" for line in dict.fromkeys(found.told)]
        self._changed.add(found.table)

    def _free(self, source: str, file_name: str) -> str:
        """A file replaces its own earlier import, and never the user's work or another file's."""
        while source in self._read_now or (
            self._records[source]["source"] != file_name
            if source in self._records
            else (self._draft / f"{source}.csv").exists()
        ):
            source += "_2"
        self._read_now.add(source)
        return source

    def _read_survey(self, raw: bytes, path: Path) -> None:
        origin = self._origin or "nationality"
        quarters = microdata.tabulate_quarters(raw, str(path), origin, self._geography)
        self.report.append(f"{path.name}: labour force survey, by {origin}")
        self._set_origin(origin)
        for (year, quarter), tables in quarters.items():
            for table, rows in tables.items():
                kept = self._draft / RECORDS / table
                _to_csv(rows, kept / f"{year}_{quarter}.csv")
                types = {"region": str, "age_to": "Int64"}
                own = [
                    pd.read_csv(file, dtype=types) for file in sorted(kept.glob(f"{year}_*.csv"))
                ]
                means, file = (
                    microdata.averaged(own, year),
                    f"{table}/labour_force_survey_{year}.csv",
                )
                _to_csv(means, self._draft / file)
                people = f"{means['persons'].sum():,.0f} persons"
                self.report.append(f"  {file}: {people}, the mean of {len(own)} of 4 quarters")

    def _set_origin(self, origin: str | None) -> None:
        if origin and not self._origin:
            self._origin = origin
            lines = read_text(self._description, self._description.name).splitlines()
            lines = [line for line in lines if not line.startswith("origin:")]
            self._description.write_text("\n".join([*lines, f"origin: {origin}", ""]), "utf-8")

    def _write(self, source: str, file: str, rows: pd.DataFrame) -> None:
        files = set(self._records[source]["files"]) - {file}
        (self._draft / file).unlink(missing_ok=True)
        if len(rows):
            _to_csv(rows, self._draft / file)
            files.add(file)
        self._records[source]["files"] = sorted(files)

    def finish(self) -> None:
        regions = self._geography.table()
        parents = {place.region: place.parent for place in self._geography.own.values()}
        if self._tree is None or parents != self._tree.parents:
            self._regions.unlink(missing_ok=True)
            _to_csv(regions, self._draft / "regions.csv")
            self.report.append(
                f"regions.csv: {len(regions):,} regions under {self._geography.root}"
            )
        for table in [table for table in TABLES if table in self._changed]:
            self._settle(table, RegionTree(parents, {}))
        self._record_file.parent.mkdir(exist_ok=True)
        self._record_file.write_text(json.dumps(self._records, indent=2, sort_keys=True), "utf-8")

    def _settle(self, table: str, tree: RegionTree) -> None:
        sources = {file: source for source, own in self._records.items() for file in own["files"]}
        for file, winners in losing_years(
            table_layers(self._draft, table, tree), set(sources)
        ).items():
            counts, weights = demoted(_as_text(self._draft / file), list(winners))
            shape = file.removesuffix(".csv") + f"{SHAPE}.csv"
            earlier = [_as_text(self._draft / shape)] if (self._draft / shape).exists() else []
            self._write(sources[file], file, counts)
            self._write(
                sources[file],
                shape,
                pd.concat([*earlier, weights]).sort_values("year", kind="stable"),
            )
            self.report.append(
                f"{file} disagrees with {', '.join(sorted(set(winners.values())))} in "
                f"{year_ranges(winners)}: those years give shape only, in {shape}"
            )


def _as_text(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _to_csv(rows: pd.DataFrame, path: Path) -> None:
    """A fraction never has three decimals, which could be taken for thousands."""
    path.parent.mkdir(parents=True, exist_ok=True)

    def written(number: float) -> str:
        text = f"{number:.15g}"
        return text + "0" * (len(text.partition(".")[2]) == 3)

    rows.to_csv(path, index=False, float_format=written, lineterminator="\n")


def _summary(rows: pd.DataFrame) -> str:
    dimensions: Iterable[str] = (
        c.removesuffix("_from") for c in rows.columns[1:-1] if c != "age_to"
    )
    regions = max(rows[place].nunique() for place in PLACES if place in rows)
    return (
        f"{len(rows):,} {rows.columns[-1]}s by {', '.join(dimensions)}; "
        f"{year_ranges(rows['year'].unique())}; {regions:,} region{'s' * (regions > 1)}"
    )
