"""Writing offices' files into a data set."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.importing import reporting
from cohortes.importing.formats.source import Source
from cohortes.importing.inquiry import Inquiry, Progress, Question, UnfinishedError
from cohortes.importing.mapping.files import MAPPINGS, read_mappings, save_proposal
from cohortes.importing.mapping.lines import ASSUMED, FileMapping
from cohortes.importing.mapping.text import parse_mappings, render_mappings
from cohortes.importing.options import ImportOptions, checked_options, options_of
from cohortes.importing.storing import microdata
from cohortes.importing.storing.breaks import Break
from cohortes.importing.storing.draft import draft_of
from cohortes.importing.storing.editions import earlier_edition, layout_of, saved_instructions
from cohortes.importing.storing.records import Record, stem_of
from cohortes.importing.storing.store import Store, folder_of
from cohortes.importing.understanding import Understanding, understand
from cohortes.inputs.observations import STOCK
from cohortes.inputs.text import read_bytes
from cohortes.inputs.words import mention


@dataclass(frozen=True)
class Request:
    """A file, with the mappings that are given for it, their `text`, and options that edit them."""

    path: Path
    options: ImportOptions = field(default_factory=ImportOptions)
    mappings: Sequence[FileMapping] = ()
    text: str = ""


def import_files(
    requests: Sequence[Request],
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
        importer = _Importer(Store(draft, dataset.resolve().name, credit), again, dry_run)
        faults, proposals = list[Fault](), dict[str, Path]()
        # The population sets the regions, the day and the kind of origin that the others follow.
        for request in sorted(requests, key=lambda request: not _seems_a_stock(request)):
            try:
                importer.add(request, Inquiry(str(request.path), progress_of(request.path.name)))
            except InputError as error:
                faults += error.faults
                proposals |= error.proposals if isinstance(error, UnfinishedError) else {}
        if faults:
            raise UnfinishedError(faults, proposals)
        importer.store.finish(breaks)
        return importer.store.report + (["Nothing was written."] if dry_run else [])


def with_answer(
    requests: Sequence[Request], error: InputError, answer: Callable[[Question], Sequence[str]]
) -> list[Request]:
    """The requests with an answer to the first question, or none if no answer can help."""
    questions = [x for x in error.faults if isinstance(x, Question) and x.answers]
    if len(questions) < len(error.faults) or not (chosen := answer(questions[0])):
        return []
    return [
        replace(x, options=checked_options(**options_of(chosen).over(x.options.given()).given()))
        if str(x.path) == questions[0].file
        else x
        for x in requests
    ]


def propose(request: Request, dataset: Path, target: Path, again: bool = False) -> list[str]:
    """Writes a file's mapping to `target`, and returns what is open in it."""
    if target.is_dir() or target.resolve() == request.path.resolve():
        raise InputError(Fault("--propose", f"cannot write over {target}", "Name a new .yml file"))
    with draft_of(dataset, is_kept=False) as draft:
        importer, inquiry = _Importer(Store(draft, "", ""), again, True), Inquiry(str(request.path))
        found, text, *_ = importer.understand_request(
            request, read_bytes(request.path, inquiry.name), inquiry
        )
    report = [str(fault) for fault in found.faults]
    if target.exists() and target.read_bytes() not in (b"", text.encode()):
        report.append(f"The earlier {target} is now {target.replace(f'{target}.bak')}.")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text, "utf-8")
    return [*report, f"Wrote {target}, and nothing else."]


def _seems_a_stock(request: Request) -> bool:
    stated = request.options.table or "".join(x.get("table") for x in request.mappings[:1])
    start = ""
    with suppress(OSError), request.path.open("rb") as file:
        start = file.read(1000).decode("utf-8", "replace")
    return (stated or mention("table", request.path.name) or mention("table", start)) == STOCK


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass
class _Importer:
    store: Store
    again: bool
    tells_totals: bool

    def understand_request(
        self, request: Request, raw: bytes, inquiry: Inquiry
    ) -> tuple[Understanding, str, Record, list[str]]:
        """Also returns the mapping's text, the file's record, and the sources that it succeeds."""
        records, source = self.store.records, Source(raw, inquiry)
        record: Record = {"source": request.path.name, "sha256": _digest(raw)}
        earlier, sheet = list[str](), request.options.sheet
        if self.again:
            earlier = earlier_edition(source, record, records, sheet, self.store.frame, inquiry)
        old = (
            records.records[earlier[0]]
            if earlier
            else self._record_if_edited(record["source"], sheet)
        )
        if old and not request.mappings:
            mappings, options = saved_instructions(
                old, old["sha256"] == record["sha256"], records.folder
            )
            text = read_mappings(records.folder / old["mapping"])[1] if mappings else ""
            request = Request(request.path, request.options.over(options.given()), mappings, text)
            inquiry.tell(f"read as {old['source']} was, by {old.get('mapping', 'its options')}")
        found = understand(
            source, list(request.mappings), request.options, self.store.frame, inquiry
        )
        record["options"] = request.options.over((old or {}).get("options", {})).given()
        if found.cells:
            record["layout"] = layout_of(found.cells)
        if (
            found.cells
            and found.cells.sheet
            and (sheet or (old or {}).get("sheet") or _is_chosen(request))
        ):
            record["sheet"] = found.cells.sheet
        is_as_given = request.text and [x.lines for x in found.mappings] == [
            x.lines for x in request.mappings
        ]
        text = request.text if is_as_given else render_mappings(found.mappings, record["source"])
        return found, text, record, earlier

    def _record_if_edited(self, name: str, sheet: str | None) -> Record | None:
        """The record of this file, if the user has since changed its saved mapping."""
        for record in self.store.records.records.values():
            path = self.store.records.folder / record.get("mapping", "")
            is_same = (record["source"], record.get("sheet")) == (name, sheet) and path.is_file()
            if is_same and _digest(path.read_bytes()) != record["mapping_sha256"]:
                return record
        return None

    def add(self, request: Request, inquiry: Inquiry) -> None:
        raw, store = read_bytes(request.path, inquiry.name), self.store
        if survey := microdata.records_in(raw, inquiry.name):
            store.add_survey(survey, request.path)
            return
        found, text, record, earlier = self.understand_request(request, raw, inquiry)
        del raw
        # Two sheets of one file are two sources.
        stem = stem_of(record["source"])
        if "sheet" in record:
            # The space keeps the end of a sheet's name from being taken for a suffix.
            stem += "_" + stem_of(f"{record['sheet']} ")
        if found.faults:
            has_lines = any(mapping.lines for mapping in found.mappings)
            path = (
                Path(request.mappings[0].name) if text == request.text and not self.again else None
            )
            proposals = {
                inquiry.name: path if path and path.is_file() else save_proposal(text, stem)
            }
            raise UnfinishedError(found.faults, proposals if has_lines else {})
        folders = [folder_of(mapping) for mapping in found.mappings]
        name = store.records.mapping_for(f"{MAPPINGS}/{stem}", record["source"], folders)
        record |= {"mapping": name, "mapping_sha256": _digest(text.encode())}
        (store.records.folder / MAPPINGS).mkdir(exist_ok=True)
        (store.records.folder / name).write_bytes(text.encode())
        for mapping, saved, (reading, told) in zip(
            found.mappings, parse_mappings(text, name), found.readings, strict=True
        ):
            is_assumed = mapping.lines["unit",].mark == ASSUMED and mapping.get("unit") == "1"
            store.add(
                reading, mapping, stem, record, earlier, replace(inquiry, questions=[]), is_assumed
            )
            geography = store.frame.geography
            lines = [*reporting.evidence_lines(mapping, reading, geography), *inquiry.told, *told]
            lines += [f"mapping: {name}"]
            lines += reporting.ledger_lines(reading.ledger, saved, found.mappings)
            if self.tells_totals:
                lines += reporting.yearly_totals(reading.parts.values(), geography)
            store.report += [f"  {line}" for line in dict.fromkeys(lines)]


def _is_chosen(request: Request) -> bool:
    """Whether a given mapping names one sheet, as --sheet does."""
    return any(
        len(mapping.listed("sheet")) == 1
        and not mapping.lines["sheet",].evidence.startswith("the only")
        for mapping in request.mappings
    )
