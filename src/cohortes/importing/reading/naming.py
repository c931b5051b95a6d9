"""The places that a file names: their codes, their names and what the mapping says they lie in."""

import re
from dataclasses import dataclass, replace

import numpy as np

from cohortes.demography.cube import Ints
from cohortes.importing.formats.cells import Cells
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.lines import OTHERS, FileMapping
from cohortes.importing.options import CODE_OF, PLACES, SUMMED
from cohortes.importing.reading.columns import combinations
from cohortes.inputs.places import split_code
from cohortes.inputs.words import folded, is_total, meaning, mention, unmarked

CODE = re.compile(r"[A-Z]{0,3}[-.]?\d[\w.-]*|[A-Z]{2,3}|[A-Z]{2}(XX|ZZ)[XZ]?")
ENDS = PLACES[1:]


@dataclass(frozen=True)
class Named:
    """`parent` is a position among the file's places. A lower `rank` holds a higher one.

    `kind` is total, unknown or outside for a label that is no region.
    """

    column: str
    label: str
    code: str
    name: str
    kind: str = ""
    parent: int | None = None
    rank: int | None = None
    parent_name: str = ""

    @property
    def text(self) -> str:
        return f"{self.code} {self.name}".strip()


def place_columns(mapping: FileMapping, inquiry: Inquiry) -> dict[str, list[str]]:
    """By role. Moves have two ends. Any other table has one, and its other end is added up."""
    found = {role: mapping.columns(role) for role in (*PLACES, SUMMED)}
    regions, table, rows = found["region"], mapping.get("table"), mapping.get("rows")
    held = [end for end in ENDS if found[end]]
    if table != "moves":
        for end in held:
            is_here = end == ENDS[table != "emigration"] and not regions
            found["region" if is_here else SUMMED] += found.pop(end)
    elif regions and len(held) == 1:
        found[ENDS[held[0] == ENDS[0]]] = found.pop("region")
    elif regions and not held:
        if not rows:
            remedy = "If its rows (the outer ones, or the first column) are left, or entered, give"
            answers = (["--rows", "from"], ["--rows", "to"])
            inquiry.ask("does not say which way the moves run", *answers, remedy=remedy)
        first, second = ENDS[::-1] if rows == "to" else ENDS
        found |= {"region": [], first: regions[:-1] or regions, second: regions[1:][-1:]}
    elif regions:
        cause = f"{regions[0]!r} is a third column of regions, beside the two ends of the moves"
        raise mapping.fault(("columns", regions[0]), cause, "Make it from_region or to_region")
    return {role: columns for role, columns in found.items() if columns}


def named_places(
    cells: Cells, mapping: FileMapping, columns: list[str]
) -> tuple[list[Named], Ints]:
    """The places of some columns, which run from the widest to the narrowest, and each row's."""
    tree, above = mapping.get("regions", "tree"), mapping.column("parent")
    level = mapping.column("level") if tree == "levels" else ""
    codes = {column: mapping.column(CODE_OF + column) for column in columns}
    used = list(filter(None, [*columns, *codes.values(), level, above]))
    combined, keys = combinations([cells.labels[column] for column in used])
    rows = [dict(zip(used, row, strict=True)) for row in combined]
    ranks = {row[level]: _rank(row[level], level, mapping) for row in rows} if level else {}
    stated = {(c, x) for c in columns for x, means in mapping.labels(c).items() if x == means}
    positions: dict[tuple[object, ...], int] = {}
    named, members = list[Named](), []
    for row in rows:
        rank = ranks.get(row.get(level, ""))
        chain = [_place(cells, row, c, codes[c], (c, row[c]) in stated) for c in columns]
        chain = [place for place in chain if place.kind != "total"] or chain[:1]
        if rank is not None and rank < max(ranks.values()) and chain[1:]:
            # The row of a wider place repeats its name in the narrower column.
            chain = chain[:-1] if chain[-1].name == chain[-2].name else chain
        path: tuple[object, ...] = (rank,) if len(columns) == 1 else ()
        parent = None
        for place in chain:
            if (path := (*path, place.text)) not in positions:
                positions[path] = len(named)
                named.append(
                    replace(place, parent=parent, rank=rank if place is chain[-1] else None)
                )
            parent = positions[path]
        members.append(parent or 0)
    parents = _by_levels(named) | (by_codes(named) if tree == "codes" else {})
    links = {members[n]: row[above] for n, row in enumerate(rows) if above and row[above]}
    parents |= _stated_parents(named, links, cells, mapping, parents)
    named = [replace(place, parent=parents.get(i, place.parent)) for i, place in enumerate(named)]
    _refuse_circles(named, mapping)
    names = {position: place.name or place.code for position, place in enumerate(named)}
    named = [x if x.parent is None else replace(x, parent_name=names[x.parent]) for x in named]
    return named, np.array(members)[keys]


def _place(cells: Cells, row: dict[str, str], column: str, codes: str, is_stated: bool) -> Named:
    label = row[column]
    text = unmarked(re.sub(r"^[.>\s–-]+", "", label))
    code, name = split_code(text)
    given = row[codes] if codes else cells.codes.get(column, {}).get(label, "")
    if CODE.fullmatch(text) and not name.isdecimal():
        code, name = text, ""
    elif given and (codes or CODE.fullmatch(given)) and (not code or given.endswith(code)):
        code, name = given, name.removeprefix(f"{given} ")
    elif trailing := re.fullmatch(r"(.+?) [(\[](\d+)[)\]]", text):
        name, code = trailing.groups()
    elif (leading := re.fullmatch(r"([A-Z]{1,3}-?\d\w*):? (?:- )?(.+)", text)) and not code:
        code, name = leading.groups()
    word = name or code
    # A place may be called like a total, as the commune 6771 Alle is. Its number tells.
    is_numbered = code.isdecimal() and len(code) > 2 and bool(code.strip("09"))
    if is_stated or (is_numbered and not folded(word).startswith("tot")):
        return Named(column, label, code, name, "")
    if not word or meaning("total", text) or is_total(word):
        return Named(column, label, "", text, "total")
    return Named(
        column, label, code, name, meaning("unknown", word) or meaning("outside", word) or ""
    )


def _rank(label: str, column: str, mapping: FileMapping) -> int:
    rank = mention("rank", label) or label or "0"
    if not rank.isdecimal():
        remedy = "Under `labels`, number the levels from 1 for the widest"
        raise mapping.fault(("columns", column), f"{label!r} is no known level", remedy)
    return int(rank)


def _by_levels(named: list[Named]) -> dict[int, int]:
    """A place lies in the last one before it of a wider level."""
    parents, above = {}, list[tuple[int, int]]()
    for position, place in enumerate(named):
        if place.rank is not None and not place.kind:
            above = [holder for holder in above if holder[0] < place.rank]
            if above and place.parent is None:
                parents[position] = above[-1][1]
            above.append((place.rank, position))
    return parents


def by_codes(named: list[Named]) -> dict[int, int]:
    """A place lies in the one with the longest code that starts its own: 0114 in 01."""
    coded = {place.code: i for i, place in enumerate(named) if place.code and not place.kind}
    parents = {}
    for code, position in coded.items():
        starts = [code[:size] for size in range(1, len(code)) if code[:size] in coded]
        if starts and named[position].parent is None:
            parents[position] = coded[starts[-1]]
    return parents


def _stated_parents(
    named: list[Named],
    links: dict[int, str],
    cells: Cells,
    mapping: FileMapping,
    others: dict[int, int],
) -> dict[int, int]:
    """The parents that the format declares, a column names, or the mapping lists."""
    known = {x: i for i, place in enumerate(named) for x in (place.name, place.code) if x}
    known |= {place.label: i for i, place in enumerate(named)}
    declared = {i: cells.parents.get(x.column, {}).get(x.label, "") for i, x in enumerate(named)}
    parents = {i: known[x] for i, x in (declared | links).items() if x and known.get(x, i) != i}
    if lost := sorted(set(links.values()) - known.keys())[1:]:
        cause = f"the parent {lost[0]!r} has no row of its own"
        raise mapping.fault(("columns", mapping.column("parent")), cause, "Give it the role region")
    wholes = {x: mapping.listed("regions", "within", x) for x in mapping.under("regions", "within")}
    for whole, parts in sorted(wholes.items(), key=lambda pair: OTHERS in pair[1]):
        if whole not in known:
            cause, key = f"the file has no region {whole!r}", ("regions", "within", whole)
            raise mapping.fault(key, cause, "Write its label or code as the file does")
        parents |= {known[part]: known[whole] for part in parts if part in known}
        if OTHERS in parts:
            held = {*parents, *others, known[whole]}
            tops = [i for i, x in enumerate(named) if i not in held and x.parent is None]
            parents |= {i: known[whole] for i in tops if not named[i].kind}
    return parents


def _refuse_circles(named: list[Named], mapping: FileMapping) -> None:
    for start, place in enumerate(named):
        seen, at = {start}, place.parent
        while at is not None:
            if at in seen:
                cause = f"the region {named[at].label!r} lies within itself"
                raise mapping.fault(("regions",), cause, "Give each region a wider one as parent")
            seen.add(at)
            at = named[at].parent
