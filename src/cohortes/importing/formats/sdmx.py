"""SDMX-CSV 1 and 2, by the SDMX field guides: from their columns to plain labels and facts."""

import re
from functools import partial

import pandas as pd

from cohortes.importing.formats.cells import (
    BREAK_FLAG,
    FORECAST_FLAG,
    Cells,
    Texts,
    distinct,
    each,
    facts_of,
    labels_at,
    map_labels,
)
from cohortes.importing.formats.grid import Grid
from cohortes.inputs.words import meaning

_VALUE = "OBS_VALUE"
_ABOUT = ("STRUCTURE_NAME", "STRUCTURE_ID", "DATAFLOW")
_ID = re.compile(r"[a-z][a-z_0-9]*|[A-Z][A-Z_0-9]*")
_CODED = re.compile(r"([\w@$:.()-]+?): ?([^:].*)?")
_FLAGS = {"OBS_FLAG": (BREAK_FLAG, FORECAST_FLAG), "OBS_STATUS": ("B", "F")}


def _column_id(header: str) -> str:
    """`SEX`, of `SEX: Sex` or `SEX[]`."""
    return re.split(r"[:\[]", header)[0].strip()


def is_sdmx(grid: Grid) -> bool:
    return len(grid.lines) > 1 and _VALUE in map(_column_id, grid.row(0))


def read_sdmx(grid: Grid) -> Cells:
    """Codes stand for their labels, whether these follow in the cell or in the next column."""
    columns, names, previous = dict[str, pd.Series](), dict[str, dict[str, str]](), ""
    for position, header in enumerate(grid.row(0)):
        codes, used = pd.factorize(grid.codes[1:, position])
        labels = labels_at([grid.texts.written[code].strip() for code in used], codes)
        name = _column_id(header) or f"column {grid.letter(position)}"
        if previous and not _ID.fullmatch(name):
            pairs = pd.DataFrame({"code": columns[previous], "name": labels}).drop_duplicates()
            if pairs["code"].is_unique:
                names[previous], previous = dict(pairs.to_numpy().tolist()), ""
                continue
        previous = name if _ID.fullmatch(name) else ""
        if name not in _ABOUT and all(_CODED.fullmatch(x) for x in distinct(labels) if x):
            names[name] = {x.split(":")[0]: x.partition(":")[2].strip() for x in distinct(labels)}
            labels = map_labels(labels, lambda label: label.split(":")[0])
        columns[name] = labels
    title = ". ".join(x for name in _ABOUT if name in columns for x in distinct(columns.pop(name)))
    values = columns.pop(_VALUE)
    texts = Texts(distinct(values), is_plain=True)
    facts = facts_of(texts, values.cat.codes.to_numpy(), grid.lines[1:])
    for name in _FLAGS.keys() & columns.keys():
        for fact, flag in zip(("is_break", "is_forecast"), _FLAGS[name], strict=True):
            facts[fact] |= each(columns[name], partial(re.fullmatch, flag)).astype(bool)
    roles, region_codes = {}, {}
    for name in names.keys() & columns.keys() - {"UNIT_MULT", "ACTION"}:
        role, wording = meaning("column", name), names[name]
        if role == "region":
            wording = {code: f"{code} {label}".strip() for code, label in wording.items()}
            region_codes[name] = {label: code for code, label in wording.items()}
        elif role == "year" or "ESTAT" in title:
            continue
        # Only Eurostat's codes and the common ones of sex are in the vocabulary.
        clear = {
            code: code if code in ("F", "M", "_T", "_U") else wording[code] or code
            for code in wording
        }
        columns[name] = map_labels(columns[name], clear.__getitem__)
    if "UNIT_MULT" in columns:
        columns["UNIT_MULT"] = map_labels(columns["UNIT_MULT"], lambda power: f"10^{power or 0}")
        roles["UNIT_MULT"] = "about"
    cells = Cells(title, pd.DataFrame(columns), facts, texts, roles=roles, codes=region_codes)
    return cells.where(columns["ACTION"] != "D") if "ACTION" in columns else cells
