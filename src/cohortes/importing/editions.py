"""Finding the earlier import that a file is a new edition of."""

from contextlib import suppress
from dataclasses import replace

from cohortes.diagnostics.faults import InputError
from cohortes.diagnostics.notes import listed
from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.detection import read_cells
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.ledger import Ledger, Record, undated


def layout_of(cells: Cells) -> list[str]:
    """What stays the same from one edition to the next."""
    return [undated(cells.title), *map(undated, cells.labels)]


def earlier_edition(
    raw: bytes, new: Record, ledger: Ledger, inquiry: Inquiry
) -> tuple[list[str], Inquiry]:
    """Its sources, and an inquiry with its options under the user's. By name, or else by layout."""
    sources, wanted = ledger.editions(new["source"]), inquiry.options.sheet
    records = [
        ledger.records[s] for s in sources if wanted in (None, ledger.records[s].get("sheet"))
    ]
    found = [r for r in records if r["source"] == new["source"]]
    found = found or [r for r in records if undated(r["source"]) == undated(new["source"])][:1]
    found = found or [r for r in records if _has_layout(raw, r, inquiry)]
    if not found or len({(r["source"], r.get("sheet")) for r in found}) > 1:
        if sheets := [r["sheet"] for r in found if "sheet" in r]:
            inquiry.ask("was imported from several sheets", *(["--sheet", own] for own in sheets))
            inquiry.close()
        names = listed(sorted({record["source"] for record in found or records}))
        how_many = "several" if found else "none"
        cause = f"is like {how_many} of the files imported so far ({names or 'there are none'})"
        raise inquiry.refusal(
            cause, "Give it the name of its earlier edition, or leave out --again"
        )
    old = found[0]
    options = dict(old.get("options", {}))
    if old["sha256"] != new["sha256"]:
        # These were true of the old edition alone.
        options = {key: own for key, own in options.items() if key not in ("year", "last_year")}
        options["fixed"] = {k: v for k, v in options.get("fixed", {}).items() if k != "year"}
    inquiry.tell(f"a new edition of {old['source']}, with its options")
    own = [s for s in sources if ledger.records[s] in found]
    return own, replace(inquiry, options=inquiry.options.over(options))


def _has_layout(raw: bytes, record: Record, inquiry: Inquiry) -> bool:
    with suppress(InputError):
        trial = Inquiry(inquiry.name, inquiry.options.over(record.get("options", {})))
        return layout_of(read_cells(raw, trial)) == record.get("layout")
    return False
