"""Cells with their numbers read, their labels as the mapping means them, and its rows kept."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.demography.cube import Bools
from cohortes.importing.formats.cells import (
    Cells,
    constant,
    distinct,
    first_rows,
    keys_of,
    labels_at,
    map_labels,
    without_unused,
)
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import is_blank_or_total, is_understood, parts_of
from cohortes.importing.mapping.lines import OTHERS, FileMapping, Key
from cohortes.importing.options import IGNORED, OBSERVED, PROJECTED, VALUE
from cohortes.importing.reading.ledger import Ledger
from cohortes.inputs.sheet import suggestion

TO_GET_PROJECTION = "--set figures=projected imports them"


def with_values(cells: Cells, mapping: FileMapping) -> Cells:
    texts, at = cells.texts, cells.facts["text"].to_numpy()
    values = texts.read(mapping.get("decimal"))
    values[texts.among(mapping.listed("zero"))] = 0
    values[texts.among(mapping.listed("missing"))] = np.nan
    ids = np.arange(len(at), dtype=np.int32)
    facts = cells.facts.assign(id=ids, value=values[at], guess=texts.guesses[at])
    return replace(cells, facts=facts)


def refuse_unread_values(cells: Cells, mapping: FileMapping, inquiry: Inquiry) -> None:
    is_marked = cells.texts.is_blank | cells.texts.among(mapping.listed("missing"))
    is_bad = np.isnan(cells.values) & ~is_marked[cells.facts["text"]]
    for position, line in cells.facts[is_bad][["text", "line"]][:1].to_numpy():
        text, decimal = cells.texts.written[position].strip(), mapping.get("decimal")
        cause = f"{text[:40]!r} stands among the values, and is not a number"
        remedy = "Correct the cell or, if it marks one with no value, give --set missing=MARK; "
        remedy += "if its column or row holds labels, give --column NAME=ROLE, "
        remedy += "--set header=LINE or --set range=A1:H30"
        if cells.texts.is_figure[position]:
            cause = f"{text!r} is no number with a decimal {decimal or 'mark unstated'}"
            remedy = "Correct the cell, or give --set decimal=point or --set decimal=comma"
        raise inquiry.refusal(cause, remedy, int(line) or None)


def select_rows(cells: Cells, mapping: FileMapping, ledger: Ledger, inquiry: Inquiry) -> Cells:
    """A label is known both as it is written and by what is left once parts are taken out."""
    written, columns = dict(cells.labels.items()), _derive_columns(cells, mapping)
    drops, facts = list[tuple[Bools, Key, str]](), {}
    projected = list[Bools]()
    for name, labels in columns.items():
        forms = [labels] if written.get(name, labels) is labels else [written[name], labels]
        drops += _drops(name, forms, mapping, inquiry)
        if marked := [x for x, means in mapping.labels(name).items() if means == PROJECTED]:
            projected += [form.isin(marked).to_numpy() for form in forms]
        if meanings := {
            x: means
            for x, means in mapping.labels(name).items()
            if means not in (OBSERVED, PROJECTED)
        }:
            facts[f"{name} as written"] = labels.cat.codes
            columns[name] = _relabel(forms, meanings, mapping.role(name))
            is_other = columns[name] == IGNORED
            drops.append((np.asarray(is_other), ("columns", name, "labels", OTHERS), "ignored"))
    if (is_projected := np.any(projected, axis=0)).any():
        drops.append(
            (~is_projected, ("figures",), "not labelled as projected")
            if mapping.get("figures") == PROJECTED
            else (is_projected, ("figures",), f"labelled as projected; {TO_GET_PROJECTION}")
        )
    cells, is_kept = cells.with_labels(columns).with_facts(facts), np.ones(len(cells.facts), bool)
    for is_dropped, key, why in drops:
        ledger.enter(cells.facts["id"][is_dropped & is_kept], ledger.dropping(key, why))
        is_kept &= ~is_dropped
    if not is_kept.any():
        remedy = "Keep more labels, or ignore fewer"
        remedy += f". Some are projected: {TO_GET_PROJECTION}" if is_projected.any() else ""
        raise inquiry.refusal("has no rows left", remedy)
    return cells.where(is_kept)


def _derive_columns(cells: Cells, mapping: FileMapping) -> dict[str, pd.Series]:
    """The file's columns, and those that the mapping takes out of them."""
    columns, taken = dict(cells.labels.items()), dict[str, dict[str, str]]()
    for name in mapping.under("columns"):
        key = ("columns", name)
        source, pattern = mapping.get(*key, "from"), mapping.get(*key, "pattern")
        if (source or name) not in (*columns, OTHERS) and mapping.role(name) != VALUE:
            remedy = suggestion(source or name, list(columns))
            raise mapping.fault(key, f"the file has no column {source or name!r}", remedy)
        if source and pattern:
            try:
                found = {x: re.search(pattern, x) for x in distinct(columns[source])}
            except re.error as error:
                cause = f"the pattern is not a regular expression ({error})"
                raise mapping.fault((*key, "pattern"), cause, "Correct it") from error
            parts = {x: (y and (y.groups() or [y[0]])[0]) or "" for x, y in found.items()}
            columns[name] = map_labels(columns[source], parts.__getitem__)
        elif source:
            taken.setdefault(source, {})[mapping.role(name)] = name
    for source, names in taken.items():
        labels = columns[source]
        split = {label: parts_of(label, names) for label in distinct(labels)}
        for role, name in (names | {"": source}).items():
            parts = {label: held.get(role, "") for label, held in split.items()}
            columns[name] = map_labels(labels, parts.__getitem__)
    for name in mapping.under("columns"):
        if mapping.get("columns", name, "from") and mapping.get("columns", name, "fill"):
            codes = columns[name].cat.codes.where(columns[name] != "").ffill().fillna(-1)
            filled = labels_at([*distinct(columns[name]), ""], codes.to_numpy(int))
            columns[name] = without_unused(filled)
    return columns


def _drops(
    name: str, forms: list[pd.Series], mapping: FileMapping, inquiry: Inquiry
) -> Iterator[tuple[Bools, Key, str]]:
    def has(labels: list[str]) -> Bools:
        return np.any([form.isin(labels) for form in forms], axis=0)

    if kept := mapping.listed("columns", name, "keep"):
        if not (is_kept := has(kept)).any():
            answers = (["--keep", f"{name}={label}"] for label in distinct(forms[-1])[:8])
            inquiry.ask(f"has no label {kept[0]!r} in {name!r}", *answers)
            inquiry.close()
        yield ~is_kept, ("columns", name, "keep"), f"other labels of {name!r}"
    for label, means in mapping.labels(name).items():
        if means == IGNORED and label != OTHERS:
            yield has([label]), ("columns", name, "labels", label), "ignored"


def _relabel(forms: list[pd.Series], meanings: dict[str, str], role: str) -> pd.Series:
    def meaning_of(labels: tuple[str, ...]) -> str:
        if stated := [meanings[label] for label in labels if label in meanings]:
            return stated[0]
        is_other = OTHERS in meanings and not is_understood(role, labels[-1])
        return meanings[OTHERS] if is_other else labels[-1]

    rows, keys = combinations(forms)
    return labels_at(list(map(meaning_of, rows)), keys)


def combinations(columns: list[pd.Series]) -> tuple[list[tuple[str, ...]], np.ndarray]:
    """The distinct rows of some columns of labels, and which of them each row is."""
    keys = keys_of(columns, len(columns[0]))
    firsts = first_rows(keys)
    return list(zip(*(labels.iloc[firsts] for labels in columns), strict=True)), keys


def labels_of(cells: Cells, mapping: FileMapping, role: str) -> pd.Series | None:
    """Each row's label for a role. Of several columns, a later one fills in for blank or total."""
    columns = [cells.labels[name] for name in mapping.columns(role)]
    if role == "age" and (first := mapping.column("age_from")):
        rows, keys = combinations([cells.labels[x] for x in (first, *mapping.columns("age_to"))])
        groups = [f"{x[0]}+" if x[0] and not x[-1] else " - ".join(filter(None, x)) for x in rows]
        columns.append(labels_at(groups, keys))
    if stated := mapping.get("only", role):
        if any(distinct(labels)[1:] for labels in columns):
            cause = f"the file has a column of {role}, which `only` would overwrite"
            raise mapping.fault(("only", role), cause, "Choose a label with --keep instead")
        return constant(stated, len(cells.facts))
    if len(columns) < 2:
        return next(iter(columns), None)
    rows, keys = combinations(columns)
    return labels_at([next((x for x in r if not is_blank_or_total(x)), r[0]) for r in rows], keys)
