"""Writing offices' files into a data set."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.diagnostics.notes import year_ranges
from cohortes.importing import microdata, reporting
from cohortes.importing.breaks import Break, add_breaks
from cohortes.importing.draft import draft_of
from cohortes.importing.editions import earlier_edition, layout_of
from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.detection import read_cells
from cohortes.importing.geography import NAMELESS, Geography
from cohortes.importing.inquiry import Inquiry, Progress
from cohortes.importing.ledger import Ledger, Record, stem_of, write_csv
from cohortes.importing.options import ImportOptions
from cohortes.importing.periods import NEW_YEAR, day_from
from cohortes.importing.rivals import Rivals
from cohortes.importing.surveys import write_quarters
from cohortes.importing.understanding import Frame, Understood, understand
from cohortes.inputs.description import read_description
from cohortes.inputs.observations import PARTIAL, STOCK, TABLES
from cohortes.inputs.regions import read_regions
from cohortes.inputs.sheet import Sheet
from cohortes.inputs.text import read_bytes, read_text
from cohortes.inputs.words import mention


def import_files(
    files: Sequence[tuple[Path, ImportOptions]],
    dataset: Path,
    credit: str = "",
    *,
    again: bool = False,
    dry_run: bool = False,
    breaks: Iterable[Break] = (),
    progress_of: Callable[[str], Progress] = lambda _: lambda *_: None,
) -> list[str]:
    """Returns what was understood and left out. On any fault the data set stays as it was."""
    with draft_of(dataset, is_kept=not dry_run) as draft:
        importer = _Importer(draft, dataset.resolve().name, credit, dry_run)
        faults: list[Fault] = []
        # The population sets the regions, the day and the kind of origin that the others follow.
        for path, options in sorted(files, key=lambda file: not _seems_a_stock(*file)):
            try:
                importer.read(path, Inquiry(str(path), options, progress_of(path.name)), again)
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(dict.fromkeys(faults))
        importer.finish(breaks)
        return importer.report + ["Nothing was written."] * dry_run


def _seems_a_stock(path: Path, options: ImportOptions) -> bool:
    start = ""
    with suppress(OSError), path.open("rb") as file:
        start = file.read(1000).decode("utf-8", "replace")
    return (options.table or mention("table", path.name) or mention("table", start)) == STOCK


class _Importer:
    def __init__(self, draft: Path, name: str, credit: str, tells_totals: bool) -> None:
        self.report: list[str] = []
        self._draft, self._ledger, self._tells_totals = draft, Ledger(draft), tells_totals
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
        day = day_from(described.reference_date)
        is_free = day == NEW_YEAR and not any(any(draft.glob(f"{table}*")) for table in TABLES)
        is_free &= "reference_date" not in read_text(self._description, "dataset.yml")
        self._frame = Frame(Geography(self._tree), described.origin, None if is_free else day)

    def read(self, path: Path, inquiry: Inquiry, again: bool) -> None:
        raw = read_bytes(path, str(path))
        if records := microdata.records_in(raw, str(path)):
            self._read_survey(records, path)
            return
        record: Record = {"source": path.name, "sha256": hashlib.sha256(raw).hexdigest()}
        earlier: list[str] = []
        if again:
            earlier, inquiry = earlier_edition(raw, record, self._ledger, inquiry)
        cells = read_cells(raw, inquiry)
        del raw
        record |= {"options": inquiry.options.given(), "layout": layout_of(cells)}
        stem = _stem(path, cells, inquiry.options)
        if cells.sheet and inquiry.options.sheet:
            record["sheet"] = cells.sheet
        understood = understand(cells, inquiry, self._frame)
        del cells
        for found in understood:
            self._describe(found.origin, found)
            self._write(found, stem, record, earlier, inquiry)

    def _write(
        self, found: Understood, stem: str, record: Record, earlier: list[str], inquiry: Inquiry
    ) -> None:
        source, parts = f"{found.table}/{stem}", found.parts
        self.report.append(
            f"{record['source']}: {found.table}" + ", projected" * found.is_projection
        )
        if found.is_projection:
            source = (
                f"projections/{stem}" if found.table == STOCK else f"supplied/{stem}/{found.table}"
            )
            parts = dict([min(parts.items())])
        years, older = {int(y) for rows in parts.values() for y in rows["year"].unique()}, []
        for old in (old for old in earlier if Path(old).parent == Path(source).parent):
            record = record | {"edition": self._ledger.records[old].get("edition", 0) + 1}
            older += self._ledger.take_other_years(old, years)
        source = self._ledger.open(source, record)
        inquiry.progress("Writing", 0.5)
        for ending, rows in parts.items():
            self.report.append(f"  {(file := f'{source}{ending}.csv')}: {reporting.summary(rows)}")
            is_nameless = "region" in rows and (rows["region"] == NAMELESS).all()
            self._ledger.write(source, file, rows.drop(columns="region") if is_nameless else rows)
            self._written[file] = None if found.unit.source else inquiry
        for number, rows in enumerate([] if found.is_projection else older, 1):
            file = f"{source}_earlier_{number}{PARTIAL * rows.attrs['is_partial']}.csv"
            self._ledger.write(source, file, rows)
            self.report.append(f"  {file}: {year_ranges(set(rows['year'].astype(int)))} are kept")
        inquiry.progress("Writing", 1)
        told = reporting.in_order(found.told)
        if self._tells_totals:
            told += reporting.yearly_totals(parts.values(), self._frame.geography)
        self.report += [f"  {line}" for line in told]
        self._breaks += [(year, found.table, code) for year, code in found.breaks]

    def _read_survey(self, raw: bytes, path: Path) -> None:
        origin = self._frame.origin or "nationality"
        quarters = microdata.tabulate_quarters(raw, str(path), origin, self._frame.geography)
        self.report.append(f"{path.name}: labour force survey, by {origin}")
        self._describe(origin)
        self.report += write_quarters(quarters, self._draft)

    def _describe(self, origin: str | None, found: Understood | None = None) -> None:
        """The first file that has a kind of origin, or a day, gives the data set its own."""
        entries = {}
        if origin and not self._frame.origin:
            self._frame, entries["origin"] = replace(self._frame, origin=origin), origin
        if found and not self._frame.day:
            self._frame = replace(self._frame, day=found.day)
            if found.day != NEW_YEAR:
                entries["reference_date"] = "{:02}-{:02}".format(*found.day)
                found.told.append(f"the data set takes reference_date: {entries['reference_date']}")
        for key, value in entries.items():
            lines = read_text(self._description, self._description.name).splitlines()
            lines = [line for line in lines if not line.startswith(f"{key}:")]
            self._description.write_text("\n".join([*lines, f"{key}: {value}", ""]), "utf-8")

    def finish(self, breaks: Iterable[Break]) -> None:
        geography = self._frame.geography
        regions, tree = geography.table(), geography.tree
        if self._tree is None or tree.parents != self._tree.parents:
            self._regions.unlink(missing_ok=True)
            write_csv(regions, self._draft / "regions.csv")
            count = f"{len(regions):,} region{'s' * (len(regions) > 1)}"
            self.report.append(f"regions.csv: {count}, with the root {geography.root}")
        rivals = Rivals(self._draft, self._ledger, tree)
        rivals.check_units(self._written)
        self.report += rivals.settle(self._written)
        self.report += add_breaks(self._draft, [*self._breaks, *breaks], tree)
        self._ledger.save()


def _stem(path: Path, cells: Cells, options: ImportOptions) -> str:
    """Two sheets, or two parts, of one file are two sources."""
    marks = [cells.sheet] * bool(options.sheet)
    return "_".join([stem_of(path.name), *(stem_of(f"{mark} ") for mark in marks if mark)])
