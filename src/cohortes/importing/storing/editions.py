"""Finding the earlier import that a file is a new edition of, and the mapping that it left."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cohortes.diagnostics.faults import InputError
from cohortes.diagnostics.notes import listed
from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.source import Source
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.edits import edit
from cohortes.importing.mapping.files import read_mappings
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.options import ImportOptions
from cohortes.importing.proposing.layout import propose_layout
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.reading.reader import Frame
from cohortes.importing.reading.table import cells_of
from cohortes.importing.storing.records import Record, Records, without_dates


def layout_of(cells: Cells) -> list[str]:
    """What stays the same from one edition to the next."""
    # Earlier releases recorded a column with no header as `rows N`.
    names = ("rows" if x.startswith(("column ", "rows ")) else x for x in map(str, cells.labels))
    return [without_dates(cells.title), *map(without_dates, names)]


def earlier_edition(
    source: Source, new: Record, records: Records, sheet: str | None, frame: Frame, inquiry: Inquiry
) -> list[str]:
    """Its sources in the data set, found by name or else by layout."""
    sources = records.editions(new["source"])
    every = [
        records.records[x] for x in sources if sheet in (None, records.records[x].get("sheet"))
    ]
    found = [x for x in every if x["source"] == new["source"]]
    akin = [
        x["source"] for x in every if without_dates(x["source"]) == without_dates(new["source"])
    ]
    found = found or [x for x in every if x["source"] in akin[:1]]
    found = found or [x for x in every if _has_layout(source, x, records.folder, frame)]
    if not found or len({(x["source"], x.get("sheet")) for x in found}) > 1:
        if sheets := [x["sheet"] for x in found if "sheet" in x]:
            inquiry.ask("was imported from several sheets", *(["--sheet", name] for name in sheets))
            inquiry.close()
        names = listed(sorted({record["source"] for record in found or every})) or "there are none"
        cause = f"is like {'several' if found else 'none'} of the files imported so far ({names})"
        raise inquiry.refusal(cause, "Give its mapping with --mapping, or leave out --again")
    return [x for x in sources if records.records[x] in found]


def saved_instructions(
    old: Record, is_same: bool, folder: Path
) -> tuple[list[FileMapping], ImportOptions]:
    """Its saved mapping, or else its options. Their years hold only if the file `is_same`."""
    options, mappings = ImportOptions(**old.get("options", {})), list[FileMapping]()
    if "mapping" in old and (folder / old["mapping"]).is_file():
        mappings = read_mappings(folder / old["mapping"], old["mapping"])[0]
        options = ImportOptions()
    if is_same:
        return mappings, options
    for mapping in mappings:
        stale = ["last_year", "figures"] if mapping.get("last_year") else []
        for key in stale + (["year"] if mapping.get("year") != "title" else []):
            mapping.lines.pop((key,), None)
    fixed = {name: value for name, value in options.fixed.items() if name != "year"}
    return mappings, replace(options, year=None, last_year=None, fixed=fixed)


def _has_layout(source: Source, record: Record, folder: Path, frame: Frame) -> bool:
    with suppress(InputError):
        mappings, options = saved_instructions(record, False, folder)
        trial = Proposal(source, next(iter(mappings), FileMapping()), options, frame, Inquiry(""))
        edit(trial.mapping, options, [])
        propose_layout(trial)
        recorded = ["rows" if x.startswith("rows ") else x for x in record.get("layout", [])]
        return layout_of(cells_of(source, trial.mapping, trial.inquiry)) == recorded
    return False
