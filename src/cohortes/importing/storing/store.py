"""The draft of a data set, as readings are added to it."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.diagnostics.notes import year_ranges
from cohortes.importing import reporting
from cohortes.importing.geography import NAMELESS, Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.periods import NEW_YEAR, Day, day_from
from cohortes.importing.reading.reader import Frame, Reading
from cohortes.importing.storing import microdata
from cohortes.importing.storing.breaks import Break, add_breaks
from cohortes.importing.storing.records import Record, Records, write_csv
from cohortes.importing.storing.rivals import Rivals
from cohortes.importing.storing.surveys import write_quarters
from cohortes.inputs.description import read_description
from cohortes.inputs.observations import PARTIAL, STOCK, TABLES
from cohortes.inputs.regions import read_regions
from cohortes.inputs.sheet import Sheet
from cohortes.inputs.text import read_text


def folder_of(mapping: FileMapping) -> str:
    if mapping.get("figures") != "projected":
        return mapping.get("table")
    return "projections" if mapping.get("table") == STOCK else "supplied"


class Store:
    """`frame` is what the data set has settled, and `report` what has been done to it."""

    def __init__(self, draft: Path, name: str, credit: str) -> None:
        self.report: list[str] = []
        self._draft, self.records = draft, Records(draft)
        self._description, self._breaks = draft / "dataset.yml", list[Break]()
        # The files written, each with its source's inquiry if nothing gave its unit.
        self._written: dict[str, Inquiry | None] = {}
        if not self._description.exists():
            about = {"name": name or "dataset"} | ({"credit": credit} if credit else {})
            self._description.write_text(yaml.safe_dump(about, allow_unicode=True), "utf-8")
        faults: list[Fault] = []
        described = read_description(self._description, faults)
        self._regions = next(iter(sorted(draft.glob("regions.*"))), draft / "regions.csv")
        self._tree = None
        if self._regions.exists():
            _, self._tree = read_regions(Sheet(self._regions, self._regions.name, faults))
        if faults:
            raise InputError(faults)
        is_declared = "reference_date" in read_text(self._description, "dataset.yml")
        has_day = is_declared or any(any(draft.glob(f"{table}*")) for table in TABLES)
        day = day_from(described.reference_date) if has_day else None
        self.frame = Frame(Geography(self._tree), described.origin, day, is_declared)

    def add(
        self,
        reading: Reading,
        mapping: FileMapping,
        stem: str,
        record: Record,
        earlier: list[str],
        inquiry: Inquiry,
        is_unit_assumed: bool,
    ) -> None:
        """`earlier` are the sources of the editions that this one succeeds."""
        table, parts, records = mapping.get("table"), reading.parts, self.records
        is_projection = mapping.get("figures") == "projected"
        self.report.append(f"{record['source']}: {table}{', projected' if is_projection else ''}")
        folder = folder_of(mapping)
        source = f"{folder}/{stem}/{table}" if folder == "supplied" else f"{folder}/{stem}"
        years, older = {int(y) for rows in parts.values() for y in rows["year"].unique()}, []
        for old in (old for old in earlier if Path(old).parent == Path(source).parent):
            record = record | {"edition": records.records[old].get("edition", 0) + 1}
            older += records.take_other_years(old, years)
        before = dict(records.records)
        source = records.open(source, record)
        if source in before and before[source].get("options", {}) != record["options"]:
            self.report.append(
                "  this replaces the file's import with other options; "
                "to keep both, import a copy of it under another name"
            )
        inquiry.progress("Writing", 0.5)
        for ending, rows in parts.items():
            self.report.append(f"  {(file := f'{source}{ending}.csv')}: {reporting.summary(rows)}")
            is_nameless = "region" in rows and (rows["region"] == NAMELESS).all()
            records.write(source, file, rows.drop(columns="region") if is_nameless else rows)
            self._written[file] = inquiry if is_unit_assumed else None
        for number, rows in enumerate([] if is_projection else older, 1):
            file = f"{source}_earlier_{number}{PARTIAL if rows.attrs['is_partial'] else ''}.csv"
            records.write(source, file, rows)
            self.report.append(f"  {file}: {year_ranges(set(rows['year'].astype(int)))} are kept")
        inquiry.progress("Writing", 1)
        has_origin = any("origin" in rows for rows in parts.values())
        self._describe(mapping.get("origin_kind") if has_origin else "", reading.day)
        self._breaks += [(year, table, code) for year, code in reading.breaks]

    def add_survey(self, raw: bytes, path: Path) -> None:
        origin = self.frame.origin or "nationality"
        quarters = microdata.tabulate_quarters(raw, str(path), origin, self.frame.geography)
        self.report.append(f"{path.name}: labour force survey, by {origin}")
        self._describe(origin)
        self.report += write_quarters(quarters, self._draft)

    def _describe(self, origin: str, day: Day | None = None) -> None:
        """The first file that has a kind of origin, or a day, gives the data set its own."""
        entries = {}
        if origin and not self.frame.origin:
            self.frame, entries["origin"] = replace(self.frame, origin=origin), origin
        if day and not self.frame.day:
            self.frame = replace(self.frame, day=day, is_day_declared=day != NEW_YEAR)
            entries |= {"reference_date": f"{day[0]:02}-{day[1]:02}"} if day != NEW_YEAR else {}
        for key, value in entries.items():
            self.report.append(f"  the data set takes {key}: {value}")
            lines = read_text(self._description, self._description.name).splitlines()
            lines = [line for line in lines if not line.startswith(f"{key}:")]
            self._description.write_text("\n".join([*lines, f"{key}: {value}", ""]), "utf-8")

    def finish(self, breaks: Iterable[Break]) -> None:
        geography = self.frame.geography
        regions, tree = geography.table(), geography.tree
        if self._tree is None or tree.parents != self._tree.parents:
            self._regions.unlink(missing_ok=True)
            write_csv(regions, self._draft / "regions.csv")
            count = f"{len(regions):,} region{'s' if len(regions) > 1 else ''}"
            self.report.append(f"regions.csv: {count}, with the root {geography.root}")
        rivals = Rivals(self._draft, self.records, tree)
        rivals.check_units(self._written)
        self.report += rivals.settle(self._written)
        self.report += add_breaks(self._draft, [*self._breaks, *breaks], tree)
        self.records.save()
