"""Adding to a data set's breaks.csv."""

import csv
from collections.abc import Iterable
from pathlib import Path

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import listed

# A year, a table, and a region that is blank for all.
Break = tuple[int, str, str]
_HEADER = ["year", "table", "region"]


def add_breaks(folder: Path, breaks: Iterable[Break], tree: RegionTree) -> list[str]:
    """Returns what to tell. A file in a layout of the user's own is left alone."""
    wanted = {(y, table, "" if code == tree.root else code) for y, table, code in breaks}
    wanted = {b for b in wanted if not b[2] or b[2] in tree.parents}
    rows = [
        [str(year), table, code]
        for year, table, code in sorted(wanted)
        if not code or not any((year, table, a) in wanted for a in ("", *tree.ancestors(code)))
    ]
    path = folder / "breaks.csv"
    lines = path.read_text("utf-8-sig", "replace").splitlines() if path.exists() else []
    known = list(csv.reader(lines))
    if not (rows := [row for row in rows if row not in known]):
        return []
    named = listed((" ".join(row).strip() for row in rows), 6)
    if known[:1] != [_HEADER] and any(folder.glob("breaks*")):
        return [f"Add these to your own file of breaks: {named}"]
    is_ended = not known or path.read_bytes().endswith(b"\n")
    with path.open("a", encoding="utf-8", newline="") as file:
        file.write("" if is_ended else "\n")
        csv.writer(file, lineterminator="\n").writerows(rows if known else [_HEADER, *rows])
    return [f"breaks.csv: {named}"]
