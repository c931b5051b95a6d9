"""SDMX-CSV 1 and 2, by the SDMX field guides: from their columns to plain labels and facts."""

import re
from dataclasses import replace

import numpy as np

from cohortes.importing.formats.cells import Cells, distinct, each, mapped
from cohortes.inputs.words import meaning

VALUE = "OBS_VALUE"
_ABOUT = ("STRUCTURE_NAME", "STRUCTURE_ID", "DATAFLOW")
_ID = re.compile(r"[a-z][a-z_0-9]*|[A-Z][A-Z_0-9]*")
_CODED = re.compile(r"([\w@$:.()-]+?): ?([^:].*)?")


def column_id(header: str) -> str:
    """`SEX`, of `SEX: Sex` or `SEX[]`."""
    return re.split(r"[:\[]", header)[0].strip()


def plain(cells: Cells) -> Cells:
    """Codes stand for their labels, whether these follow in the cell or in the next column."""
    headers, columns, names = list(cells.labels), {}, {}
    for header, following in zip(headers, [*headers[1:], ""], strict=True):
        if not _ID.fullmatch(name := column_id(header)):
            continue
        labels = cells.labels[header]
        if name not in _ABOUT and all(_CODED.fullmatch(x) for x in distinct(labels) if x):
            names[name] = {x.split(":")[0]: x.partition(":")[2].strip() for x in distinct(labels)}
            labels = mapped(labels, lambda label: label.split(":")[0])
        elif following and not _ID.fullmatch(column_id(following)):
            pairs = cells.labels[[header, following]].drop_duplicates().to_numpy()
            names[name] = dict(pairs.tolist())
        columns[name] = labels
    title = ". ".join(x for name in _ABOUT if name in columns for x in distinct(columns.pop(name)))
    facts, size = cells.facts.copy(), len(cells.facts)
    for name, is_break, is_forecast in (("OBS_FLAG", "b", "f"), ("OBS_STATUS", "B", "F")):
        if name in columns:
            facts["is_break"] |= each(columns[name], lambda x, flag=is_break: flag in x)  # type: ignore[misc]
            facts["is_forecast"] |= each(columns[name], lambda x, flag=is_forecast: x == flag)  # type: ignore[misc]
    roles, codes = {}, {}
    if "UNIT_MULT" in columns:
        columns["UNIT_MULT"] = mapped(columns["UNIT_MULT"], lambda power: f"10^{power or 0}")
        roles["UNIT_MULT"] = "unit"
    for name, own in names.items():
        role = meaning("column", name)
        if role == "region":
            codes[name] = {f"{code} {label}".strip(): code for code, label in own.items()}
            columns[name] = mapped(columns[name], lambda x, own=own: f"{x} {own[x]}".strip())  # type: ignore[misc]
        elif name not in roles and role != "year" and "ESTAT" not in title:
            # Only Eurostat's codes and the common ones of sex are in the vocabulary.
            columns[name] = mapped(columns[name], lambda x, own=own: _clearer(x, own[x]))  # type: ignore[misc]
    deleted = columns["ACTION"] == "D" if "ACTION" in columns else np.zeros(size, bool)
    bare = cells.with_labels(dict.fromkeys(headers)).with_labels(columns)
    return replace(bare, title=title, facts=facts, roles=roles, codes=codes).where(~deleted)


def _clearer(code: str, label: str) -> str:
    return code if code in ("F", "M", "_T", "_U") or not label else label
