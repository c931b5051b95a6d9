"""PC-Axis files, by Statistics Sweden's specification of the format."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.importing.formats.cells import (
    Cells,
    every_combination,
    labels_at,
    plain_cells,
)
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.text import decoded
from cohortes.inputs.words import languages

_KEY = re.compile(r'\s*([A-Z][A-Z0-9-]*)\s*(?:\[([\w-]+)\])?\s*(?:\(((?:"[^"]*"|[^")])*)\))?\s*=')
_VALUE = re.compile(r'((?:"[^"]*"|[^;"]+)*+);')
_CELL = re.compile(r'"[^"]*"|[^\s,;]+')
_PARTS = {"H": "S", "Q": "Q", "M": "M"}


@dataclass(frozen=True)
class _Head:
    """Keywords, by name, language and what they are about. The main language is blank."""

    entries: dict[tuple[str, str, tuple[str, ...]], str]

    def raw(self, key: str, *about: str, language: str = "") -> str:
        return self.entries.get((key, language, about), "")

    def texts(self, key: str, *about: str, language: str = "") -> list[str]:
        return _texts(self.raw(key, *about, language=language))

    def text(self, *keys: str, language: str = "") -> str:
        found = (self.texts(key, language=language) or self.texts(key) for key in keys)
        return ". ".join(dict.fromkeys(" ".join(each).strip() for each in found if each))

    def axes(self, language: str) -> list[str]:
        return [axis for key in ("STUB", "HEADING") for axis in self.texts(key, language=language)]

    def values(self, axis: str, language: str) -> list[str]:
        listed = self.texts("VALUES", axis, language=language)
        return listed or _periods(self.raw("TIMEVAL", axis, language=language))


def is_pc_axis(raw: bytes) -> bool:
    start = raw[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(re.match(rb'\s*[A-Z][A-Z-]+ ?= ?("|\w+;)', start))


def read_pc_axis(raw: bytes, inquiry: Inquiry) -> Cells:
    head, data = _parse_head(_text(raw, inquiry.name), inquiry)
    main, language = head.axes(""), _language(head)
    axes = dict(zip(main, head.axes(language), strict=True))
    labels = {axis: [x.strip() for x in head.values(axis, language)] for axis in axes.values()}
    if not labels or not all(labels.values()):
        cause = "lacks the STUB, HEADING or VALUES that describe its cells"
        raise inquiry.refusal(cause, "Download it again")
    codes, parents, roles = {}, {}, dict[str, str]()
    for main_name, axis in axes.items():
        if len(listed := head.texts("CODES", main_name)) == len(labels[axis]):
            labels[axis] = _told_apart(labels[axis], listed)
            codes[axis] = dict(zip(labels[axis], listed, strict=True))
        names = (x.strip() for x in head.values(main_name, ""))
        label_of = dict(zip(names, labels[axis], strict=False))
        label_of |= dict(zip(listed, labels[axis], strict=False))
        pairs = re.findall(r'"([^"]*)"\s*:\s*"([^"]*)"', head.raw("HIERARCHIES", main_name))
        parents[axis] = {label_of[b]: label_of[a] for a, b in pairs if {a, b} <= label_of.keys()}
        roles |= {axis: "region"} if head.raw("MAP", main_name).strip('" ') else {}
        roles |= {axis: "year"} if head.raw("TIMEVAL", main_name) else {}
    frame = every_combination(labels, inquiry)
    cells = _CELL.findall(data)
    if any(head.raw("KEYS", axis) for axis in main):
        cells = _expand_keyed_rows(cells, head, inquiry)
    if len(cells) != len(frame):
        cause = f"has {len(cells):,} cells where its STUB and HEADING describe {len(frame):,}"
        raise inquiry.refusal(cause, "Download it again")
    values = np.array(cells, object)
    # In PC-Axis a dash is exactly zero.
    values[values == '"-"'] = "0"
    unit, day = head.text("UNITS", language=language), head.text("REFPERIOD", language=language)
    if content := "".join(head.texts("CONTVARIABLE")):
        # Each of several contents has a unit and a reference period of its own.
        for key, column in (("UNITS", "unit"), ("REFPERIOD", "reference day")):
            per_content = ["".join(head.texts(key, x)) for x in head.values(content, "")]
            if content in axes and any(per_content):
                frame[column] = labels_at(per_content, frame[axes[content]].cat.codes.to_numpy())
                roles[column], unit = "about", ""
    return plain_cells(
        head.text("TITLE", "DESCRIPTION", "CONTENTS", language=language),
        frame,
        values,
        unit=unit,
        day=day,
        notes=head.text("NOTEX", "NOTE", "SOURCE", "CONTACT", language=language),
        roles=roles,
        additive=frozenset(axes[a] for a in main if head.raw("ELIMINATION", a).strip() == "YES"),
        codes=codes,
        parents=parents,
    )


def _text(raw: bytes, name: str) -> str:
    """A file that is valid UTF-8 has been converted since its CODEPAGE was written."""
    declared = re.search(rb'CODEPAGE\s*=\s*"([\w-]+)"', raw[:20_000])
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        with suppress(LookupError, UnicodeError):
            if declared:
                raw = raw.decode(codecs.lookup(declared[1].decode()).name).encode()
    return decoded(raw, name)


def _parse_head(text: str, inquiry: Inquiry) -> tuple[_Head, str]:
    entries: dict[tuple[str, str, tuple[str, ...]], str] = {}
    position = 0
    while key := _KEY.match(text, position):
        if key[1] == "DATA":
            return _Head(entries), text[key.end() :]
        if not (value := _VALUE.match(text, key.end())):
            break
        entries[key[1], key[2] or "", tuple(_texts(key[3] or ""))] = value[1]
        position = value.end()
    line = text.count("\n", 0, position) + 2
    raise inquiry.refusal(
        "is a PC-Axis file that breaks off before DATA", "Download it again", line
    )


def _texts(value: str) -> list[str]:
    """A long text goes on in another pair of quotes, with no comma between."""
    items = re.findall(r'(?:"[^"]*"\s*)+', value)
    return ["".join(re.findall(r'"([^"]*)"', item)) for item in items]


def _language(head: _Head) -> str:
    """The main one if the vocabulary covers it, or else the best that the file is whole in."""
    if "".join(head.texts("LANGUAGE")) in ("", *languages()):
        return ""
    for language in languages():
        axes = head.axes(language)
        if len(axes) == len(head.axes("")) and all(head.values(a, language) for a in axes):
            return language
    return ""


def _periods(timeval: str) -> list[str]:
    """From `TLIST(A1),"2019","2020"` or `TLIST(Q1,"20191"-"20204")`."""
    if not (scale := re.match(r"\s*TLIST\(\s*([AHQM])1", timeval)):
        return []
    stamps, parts = re.findall(r"\d{4,6}", timeval), {"A": 1, "H": 2, "Q": 4, "M": 12}[scale[1]]
    numbers = [int(stamp[:4]) * parts + int(stamp[4:] or 1) - 1 for stamp in stamps]
    if len(numbers) == 2 and re.search(r'\d"?\s*-\s*"?\d', timeval):
        numbers = list(range(numbers[0], numbers[1] + 1))
    if parts == 1:
        return list(map(str, numbers))
    return [f"{number // parts}{_PARTS[scale[1]]}{number % parts + 1}" for number in numbers]


def _told_apart(labels: list[str], codes: list[str]) -> list[str]:
    """Namesakes keep their codes."""
    is_shared = pd.Index(labels).duplicated(keep=False)
    return [f"{c} {x}" if s else x for x, c, s in zip(labels, codes, is_shared, strict=True)]


def _expand_keyed_rows(cells: list[str], head: _Head, inquiry: Inquiry) -> list[str]:
    """With KEYS, each row opens with its labels, and rows of zeros are left out."""
    stub = head.texts("STUB")
    keys = [head.texts(head.raw("KEYS", axis).strip() or "VALUES", axis) for axis in stub]
    width = int(np.prod([len(head.values(axis, "")) for axis in head.texts("HEADING")]))
    positions = [{f'"{key}"': i for i, key in enumerate(listed)} for listed in keys]
    full = np.full([*map(len, keys), width], "0", object)
    for start in range(0, len(cells), len(stub) + width):
        row = cells[start : start + len(stub) + width]
        place = [known.get(key) for known, key in zip(positions, row, strict=False)]
        if None in place or len(row) < len(stub) + width:
            cause = f"has a row of DATA that its KEYS do not describe ({' '.join(row)[:60]})"
            raise inquiry.refusal(cause, "Download it again")
        full[tuple(place)] = row[len(stub) :]
    return list(full.ravel())
