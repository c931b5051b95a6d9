"""Each row's sex, origin, birth order and age."""

from functools import partial

import numpy as np
import pandas as pd

from cohortes.importing.formats.cells import mapped
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import LAST_AGE, OPEN_ENDED, TOTAL, UNKNOWN, Labels, Readings
from cohortes.importing.parts import ages_in
from cohortes.importing.recognition import Recognised, is_nameless
from cohortes.importing.subjects import Subject
from cohortes.importing.sums import label_sizes
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import folded, mention, mentions

_YOUNGEST_OPEN_AGE = 64


def categories_of(
    found: Recognised, subject: Subject, home: set[str], wanted: str | None, inquiry: Inquiry
) -> tuple[dict[str, pd.Series], str | None]:
    """A column for each dimension, blank in rows to leave out, and the file's kind of origin."""
    columns, kind = {}, None
    for axis in ("sex", "origin", "birth_order", "age"):
        if not (column := found.column(axis)):
            continue
        sizes = partial(label_sizes, found.cells, column)
        labels = Labels(column, found.labels(column), sizes, inquiry)
        if axis == "origin":
            kind = _kind_of_origin(column, found.labels(column), subject)
            read = labels.origins(home | set(map(folded, home)))
            if kind and wanted and kind != wanted and set(read.values()) - {TOTAL}:
                read = _without_split(read, kind, wanted, inquiry)
        elif axis == "age":
            read = labels.ages()
            if subject.table != "births":
                read = _with_its_ends(read, found, column, subject, inquiry)
        else:
            read = labels.sexes() if axis == "sex" else labels.birth_orders()
        own = mapped(found.cells.labels[column], partial(_or_blank, read))
        columns[axis] = own.cat.remove_categories([""]) if "" in own.cat.categories else own
    return columns, kind


def _or_blank(read: Readings, label: str) -> str:
    return read[label] or ""


def _kind_of_origin(column: str, labels: list[str], subject: Subject) -> str | None:
    """The nearest text that speaks of one kind alone."""
    header = "" if is_nameless(column) else column
    for text in (header, ". ".join(labels[:20]), subject.measure, subject.context):
        kinds = [*mentions("nationality", text), *mentions("birthplace", text)]
        if len(kinds) == 1:
            return kinds[0]
    return "nationality" if mention("part_origin", subject.context) else None


def _without_split(read: Readings, kind: str, wanted: str, inquiry: Inquiry) -> Readings:
    inquiry.tell(f"the split by {kind} is left out: the data set's origin is {wanted}")
    if TOTAL in read.values() or not {"native", "foreign"} <= set(read.values()):
        return {label: own if own == TOTAL else None for label, own in read.items()}
    # With no category beside it, the unknown part is everyone.
    return {label: own and UNKNOWN for label, own in read.items()}


def _with_its_ends(
    read: Readings, found: Recognised, column: str, subject: Subject, inquiry: Inquiry
) -> Readings:
    """What the youngest and the oldest labels mean depends on the figures.

    A last single age holds all older ones if it outnumbers the one before, or ends the total.
    A total that some ages make up alone is of a part of the people.
    """
    groups = {
        label: tuple(map(int, own.split("-")))
        for label, own in read.items()
        if own and own not in (TOTAL, UNKNOWN, OPEN_ENDED)
    }
    if len(groups) < 2 or OPEN_ENDED in read.values():
        return read
    codes, values = found.cells.labels[column].cat.codes, np.nan_to_num(found.cells.values)
    sums = dict(zip(found.labels(column), np.bincount(codes, values), strict=True))
    total = max((sums[label] for label, own in read.items() if own == TOTAL), default=np.inf)
    rest = total - sum(sums[label] for label in groups)
    *_, before, last = sorted(groups, key=lambda label: groups[label][::-1])
    first, end = groups[last]
    is_named = bool(ages_in(subject.context, subject.table))
    is_open = rest < sums[last] / 10 or sums[last] > sums[before] or first >= 99
    if _YOUNGEST_OPEN_AGE < first == end < LAST_AGE and is_open and not is_named:
        inquiry.tell(f"the last age, {first}, is read as {first} and over")
        read, end = read | {last: f"{first}-{LAST_AGE}"}, LAST_AGE
    is_cut = min(groups.values())[0] > 0 or end < _YOUNGEST_OPEN_AGE + 20
    if is_cut and rest < total / 1000 and (subject.table == STOCK or is_named):
        return {label: None if own == TOTAL else own for label, own in read.items()}
    return read
