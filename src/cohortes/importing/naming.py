"""The places that a file names: their codes, their names and what it says they lie in."""

import re
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Ints
from cohortes.importing.formats.cells import INDENT
from cohortes.importing.recognition import LEVEL, Recognised
from cohortes.importing.sums import keys_of
from cohortes.inputs.places import split_code
from cohortes.inputs.words import is_total, meaning, mention, unmarked

_CODE = re.compile(r"[A-Z]{0,3}[-.]?\d[\w.-]*|[A-Z]{2,3}|[A-Z]{2}(XX|ZZ)[XZ]?")


@dataclass(frozen=True)
class Named:
    """`parent` is a position among the file's places. A lower `rank` holds a higher one."""

    column: str
    label: str
    code: str
    name: str
    parent: int | None = None
    rank: int | None = None

    @property
    def text(self) -> str:
        return f"{self.code} {self.name}".strip()

    @property
    def is_total(self) -> bool:
        return not self.text or is_total(self.name or self.code)


def named_places(found: Recognised, columns: list[str]) -> tuple[list[Named], Ints]:
    """The places of one or several columns, and each row's."""
    labels, level = found.cells.labels, found.column(LEVEL)
    columns = [*columns, *([level] if level else [])]
    keys = keys_of((labels[column] for column in columns), len(labels))
    rows = labels[columns].iloc[np.unique(keys, return_index=True)[1]].to_dict("records")
    tiers = _tiers(rows, [column for column in columns if column != level])
    positions: dict[tuple[object, ...], int] = {}
    named: list[Named] = []
    own = []
    for row in rows:
        path: tuple[object, ...] = ()
        parent = None
        cells = [_place(found, row, *tier) for tier in tiers]
        filled = [place for place in cells if not place.is_total] or cells[:1]
        for place in filled:
            rank = _rank(level, row) if place is filled[-1] else None
            path += (place.text, rank)
            if path not in positions and (*path[:-1], None) not in positions:
                positions[path] = len(named)
                named.append(Named(place.column, place.label, place.code, place.name, parent, rank))
            parent = positions.get(path, positions.get((*path[:-1], None)))
        own.append(parent)
    return _with_declared_parents(named, found), np.array(own)[keys]


def _tiers(rows: list[dict[str, str]], columns: list[str]) -> list[tuple[str, str | None]]:
    """From the widest places to the narrowest: a column, and that of its codes if it has one."""

    def count(*chosen: str) -> int:
        return len({tuple(row[column] for column in chosen) for row in rows})

    def is_coded(column: str) -> bool:
        return all(_CODE.fullmatch(x) for row in rows if (x := row[column]) and not is_total(x))

    coded = [column for column in columns if is_coded(column)]
    tiers: dict[str, str | None] = {}
    for column in [column for column in columns if column not in coded]:
        # Namesakes aside, a code and its name go one to one.
        twins = [c for c in coded if count(c, column) <= 1.3 * min(count(c), count(column))]
        twins.sort(key=lambda c: (count(c, column), abs(columns.index(c) - columns.index(column))))
        tiers[column] = coded.pop(coded.index(twins[0])) if twins else None
    for column in coded:
        if all(
            count(column, other) > max(count(column), count(other)) or count(column) != count(other)
            for other in tiers
        ):
            tiers[column] = None
    blanks = {column: sum(not row[column] for row in rows) for column in tiers}
    return sorted(tiers.items(), key=lambda t: (blanks[t[0]], count(t[0]), columns.index(t[0])))


def _place(found: Recognised, row: dict[str, str], column: str, codes: str | None) -> Named:
    label = row[column]
    text = unmarked(re.sub(r"^[.>\s–-]+", "", label))
    code, name = split_code(text)
    given = row[codes] if codes else found.cells.codes.get(column, {}).get(label, "")
    if _CODE.fullmatch(text) and not name.isdecimal():
        code, name = text, ""
    elif given and (codes or _CODE.fullmatch(given)) and (not code or given.endswith(code)):
        code, name = given, name.removeprefix(f"{given} ")
    elif trailing := re.fullmatch(r"(.+?) [(\[](\d+)[)\]]", text):
        name, code = trailing.groups()
    elif (leading := re.fullmatch(r"([A-Z]{1,3}-?\d\w*):? (?:- )?(.+)", text)) and not code:
        code, name = leading.groups()
    if meaning("total", text):
        code, name = "", text
    return Named(column, label, code, name)


def _rank(level: str | None, row: dict[str, str]) -> int | None:
    if level == INDENT:
        return int(row[level] or 0)
    return int(rank) if level and (rank := mention("rank", row[level])) else None


def _with_declared_parents(named: list[Named], found: Recognised) -> list[Named]:
    positions = {(place.column, place.label): i for i, place in enumerate(named)}

    def parent(place: Named) -> int | None:
        above = found.cells.parents.get(place.column, {}).get(place.label)
        return positions.get((place.column, above or ""), place.parent) if above else place.parent

    return [Named(p.column, p.label, p.code, p.name, parent(p), p.rank) for p in named]
