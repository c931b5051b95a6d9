"""Which table a file holds, and what each of its dimensions is."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.demography.cube import OLDEST_MOTHER, YOUNGEST_MOTHER
from cohortes.faults import Fault, InputError
from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.grids import SECTION
from cohortes.importing.labels import OTHER, TOTAL, category_of, period_of
from cohortes.importing.options import IGNORED, ROLES, ImportOptions
from cohortes.inputs.observations import KINDS, TABLES
from cohortes.inputs.places import Gazetteer
from cohortes.inputs.words import ages_of, folded, meaning, mention, vocabulary


@dataclass(frozen=True)
class Recognised:
    """`rows` has a column for each role that was found, with its labels as written, and `value`."""

    table: str
    kind: str
    title: str
    origin: str | None
    rows: pd.DataFrame


def recognise(
    cells: Cells, name: str, options: ImportOptions, places: Gazetteer, told: list[str]
) -> Recognised:
    labels = _kept(cells.labels, options, name)
    distinct = {column: list(labels[column].unique()) for column in labels}
    roles = {
        column: options.columns.get(column) or _role(column, distinct[column], places)
        for column in labels
    }
    constants = [distinct[c][0] for c in labels if len(distinct[c]) == 1 and not roles[c]]
    title = ". ".join(filter(None, [cells.title, *constants]))
    unexplained = [label for c in labels if not roles[c] for label in distinct[c][:3]]
    unexplained = [label for label in unexplained if label not in constants]
    table = options.table or _table(title, unexplained, name, roles, distinct)
    for column in [c for c, role in roles.items() if not role and len(distinct[c]) > 1]:
        label = _one_label(column, distinct[column], name)
        told.append(f"{column}: only {label!r} is read")
        labels = labels[labels[column] == label]
    rows = _by_role(labels, roles, table, options, name)
    rows["value"] = cells.values[labels.index]
    rows["line"] = 0 if cells.lines is None else cells.lines[labels.index]
    origin_header = next((c for c, role in roles.items() if role == "origin"), "")
    origin = "birthplace" if mention("birthplace", origin_header) else "nationality"
    is_named = (
        origin_header
        and folded(origin_header) not in ("origin", "origen")
        and not origin_header.startswith(("rows", "columns"))
    )
    kind = _kind(rows, table, f"{title} {Path(name).name}", constants, told)
    return Recognised(table, kind, title, origin if is_named else None, rows)


def _kept(labels: pd.DataFrame, options: ImportOptions, name: str) -> pd.DataFrame:
    for column, label in options.keep.items():
        if column in labels:
            if not (labels[column] == label).any():
                raise InputError(
                    Fault(name, f"has no label {label!r}", "Check --keep", None, column)
                )
            labels = labels[labels[column] == label]
    return labels


def _role(column: str, distinct: list[str], places: Gazetteer) -> str | None:
    if column == SECTION or meaning("clerical", column):
        return SECTION if column == SECTION else IGNORED
    if (role := meaning("column", column)) in (*ROLES, "age_from", "age_to"):
        return role
    if role == "name":
        return "region"
    specific = [label for label in distinct if label and not meaning("total", label)]
    tests = {
        "year": period_of,
        "sex": lambda label: meaning("sex", label),
        "age": ages_of,
        "birth_order": lambda label: not label.isdecimal() and category_of("birth_order", label),
        "region": places.find,
    }
    for role, test in tests.items():
        if specific and np.mean([bool(test(label)) for label in specific]) > 0.6:
            return role
    if any(category_of("origin", label) not in (OTHER, TOTAL) for label in specific):
        return "origin"
    words = vocabulary("column").items()
    named = (
        r
        for word, r in words
        if r in ROLES and len(word) > 3 and f" {word} " in f" {folded(column)} "
    )
    is_stub = column.startswith("rows ") and len(specific) > 1
    return (next(named, None) if len(distinct) > 1 else None) or ("region" if is_stub else None)


def _table(
    title: str,
    labels: list[str],
    name: str,
    roles: dict[str, str | None],
    distinct: dict[str, list[str]],
) -> str:
    for text in (". ".join([title, *labels]), Path(name).name):
        if mention("not_a_table", text):
            cause = f"holds {text.strip('. ')[:120]!r}, which is not a table of a data set"
            raise InputError(
                Fault(name, cause, f"Leave it out; the tables are {', '.join(TABLES)}")
            )
        # Some databases run words together in the names of their files.
        if table := mention("table", text) or mention("table", re.sub(r"([a-z]+)", r" \1 ", text)):
            return table
    if {"from_region", "to_region"} & set(roles.values()):
        return "moves"
    ages = [ages_of(x) for c, role in roles.items() if role == "age" for x in distinct[c]]
    firsts = [group[0] for group in ages if group and group[0]]
    is_of_mothers = (
        len(firsts) > 4 and YOUNGEST_MOTHER <= min(firsts) <= max(firsts) <= OLDEST_MOTHER - 4
    )
    if "birth_order" in roles.values() or is_of_mothers:
        return "births"
    raise InputError(
        Fault(name, "does not say what it counts", f"Give --table: {', '.join(TABLES)}")
    )


def _one_label(column: str, distinct: list[str], name: str) -> str:
    for kind in ("preferred", "total"):
        if found := [label for label in distinct if meaning(kind, label)]:
            return found[0]
    cause = f"its labels ({', '.join(distinct[:4])}) are of no known dimension"
    remedy = f'Give --column "{column}=ROLE" ({", ".join(ROLES)}), or --keep "{column}=LABEL"'
    raise InputError(Fault(name, cause, remedy, None, column))


def _by_role(
    labels: pd.DataFrame,
    roles: dict[str, str | None],
    table: str,
    options: ImportOptions,
    name: str,
) -> pd.DataFrame:
    places = [column for column, role in roles.items() if role == "region"]
    if table == "moves" and places:
        if len(places) != 2 or options.rows is None:
            cause = "does not say which way the moves run"
            remedy = "Give --rows from if its rows are the regions left, or --rows to if entered"
            raise InputError(Fault(name, cause, remedy))
        ends = ["from_region", "to_region"][:: 1 if options.rows == "from" else -1]
        roles = roles | dict(zip(places, ends, strict=True))
    rows = pd.DataFrame(index=labels.index)
    for column, role in roles.items():
        if role in (None, IGNORED):
            continue
        if role not in rows:
            rows[role] = labels[column]
        elif role == "region":
            rows[role] = _nested(rows[role], labels[column], meaning("column", column) == "name")
        else:
            remedy = f'Give --column "{column}=ignore", or its true role'
            raise InputError(Fault(name, f"is a second column of {role}", remedy, None, column))
    if "age_from" in rows:
        last = rows.pop("age_to") if "age_to" in rows else ""
        rows["age"] = (rows.pop("age_from") + " - " + last).str.replace(r" - $", "+", regex=True)
    return rows


def _nested(outer: pd.Series, inner: pd.Series, is_name: bool) -> pd.Series:
    """Of nested columns of places the last that is filled in. A name goes with its code."""
    if is_name:
        return outer.where(~outer.str.isdecimal(), outer + " " + inner)
    is_filled = inner.map(
        {label: bool(label) and not meaning("total", label) for label in inner.unique()}
    )
    return inner.where(is_filled | (outer == ""), outer)


def _kind(rows: pd.DataFrame, table: str, text: str, constants: list[str], told: list[str]) -> str:
    """Rates per thousand are turned into rates per person."""
    said = next(
        (k for k in (meaning("column", label) for label in constants) if k in KINDS[1:]), None
    )
    values = rows["value"].dropna()
    is_fractional = len(values) and (values % 1 > 0).mean() > 0.5 and values.max() < 400
    if said != "rate" and (
        said or not (mention("rate", text) or (table == "births" and is_fractional))
    ):
        return said or "count"
    by_age = (
        values[rows["age"].map(lambda label: bool(ages_of(label)))] if "age" in rows else values
    )
    if mention("per_thousand", text) or by_age.max() > (1 if table == "births" else 6):
        rows["value"] /= 1000
        told.append("rates per thousand are divided by 1,000")
    return "rate"
