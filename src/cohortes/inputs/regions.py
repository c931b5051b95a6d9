"""regions.csv."""

import numpy as np

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import InputError
from cohortes.inputs.places import known_gazetteer
from cohortes.inputs.sheet import Sheet, Texts, region_reader


def read_regions(sheet: Sheet) -> tuple[list[str], RegionTree | None]:
    """The codes, and the tree if they form one. Other files can be checked on the codes alone."""
    sheet.expect(["region"], ["name", "parent"])
    if not len(sheet.lines):
        raise InputError(sheet.header_fault("lists no region", "Add a row for each region"))
    given = zip(sheet.text("region", blank=False), sheet.text("name"), strict=True)
    codes = np.array([_restore_leading_zeros(code, name) for code, name in given], object)
    read, listed = region_reader(codes), set(codes)
    parents = np.array([p if p in listed else read(p) or p for p in sheet.text("parent")], object)
    sheet.reject_repeats([codes])
    parent_of = {code: parent or None for code, parent in zip(codes, parents, strict=True)}
    is_unknown = np.array([bool(parent) and parent not in parent_of for parent in parents])
    sheet.reject(is_unknown, "parent", "{} is not a region of this file", "Add a row for it")
    is_root = parents == ""
    sheet.reject(
        is_root & (is_root.cumsum() > 1),
        "parent",
        f"is blank, but {codes[is_root.argmax()]!r} is already the root",
        "Give every region but one a parent",
    )
    _reject_cycles(sheet, codes, parent_of)
    names = {code: name or code for code, name in zip(codes, sheet.text("name"), strict=True)}
    return list(parent_of), RegionTree(parent_of, names) if sheet.is_whole else None


def _restore_leading_zeros(code: str, name: str) -> str:
    """Undo a spreadsheet's change of 01 into 1, if the name is that of a known region."""
    place = known_gazetteer().find(f"{code} {name}") if code.isdecimal() and name else None
    return place.region if place and place.region.lstrip("0") == code else code


def _reject_cycles(sheet: Sheet, codes: Texts, parent_of: dict[str, str | None]) -> None:
    visited: set[str] = set()
    for start in parent_of:
        path: list[str] = []
        code: str | None = start
        while code in parent_of and code not in visited:
            visited.add(code)
            path.append(code)
            code = parent_of[code]
        if code in path:
            cycle = " > ".join([*path[path.index(code) :], code])
            remedy = "Correct a parent, so that every region leads up to the root"
            sheet.reject(codes == code, "parent", f"the parents form a cycle: {cycle}", remedy)
