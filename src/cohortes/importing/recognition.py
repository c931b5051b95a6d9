"""What each of a file's columns is."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cohortes.importing import compounds
from cohortes.importing.countries import country_coded, country_named
from cohortes.importing.formats.cells import (
    INDENT,
    SECTION,
    SHEET,
    Cells,
    constant,
    distinct,
    each,
    labelled,
    mapped,
)
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import birth_order_of
from cohortes.importing.options import IGNORED, ROLES
from cohortes.importing.periods import period_of
from cohortes.importing.sums import keys_of
from cohortes.inputs.ages import ages_of
from cohortes.inputs.places import Gazetteer, known_gazetteer
from cohortes.inputs.words import folded, is_total, meaning, mention, vocabulary

# Roles that only describe: a row's unit or day, and the level of its place.
UNIT, DAY, LEVEL = "unit", "reference day", "level"
_MOSTLY = 0.6


@dataclass(frozen=True)
class Recognised:
    """`roles` has a role for each column of a known kind. Only places take several columns."""

    cells: Cells
    roles: dict[str, str]

    def columns(self, role: str | None) -> list[str]:
        return [column for column in self.cells.labels if self.roles.get(column) == role]

    def column(self, role: str) -> str | None:
        return next(iter(self.columns(role)), None)

    def labels(self, column: str | None) -> list[str]:
        return distinct(self.cells.labels[column]) if column else []

    def where(self, is_kept: np.ndarray | pd.Series) -> "Recognised":
        return replace(self, cells=self.cells.where(is_kept))

    def without(self, *columns: str) -> "Recognised":
        return replace(self, cells=self.cells.with_labels(dict.fromkeys(columns)))

    def only(self, column: str, label: str) -> "Recognised":
        return self.where(self.cells.labels[column] == label)

    def with_constant(self, role: str, label: str) -> "Recognised":
        cells = self.without(*self.columns(role)).cells
        column = {f"stated {role}": constant(label, len(cells.facts))}
        return Recognised(cells.with_labels(column), self.roles | {f"stated {role}": role})


def is_nameless(column: str) -> bool:
    return column in (SECTION, SHEET) or column.startswith(("columns ", "rows "))


def recognise(cells: Cells, inquiry: Inquiry, places: Gazetteer, origin: str | None) -> Recognised:
    """`places` are the data set's regions, and `origin` its kind of origin."""
    told = _Told(inquiry)
    cells = told.apply(cells)
    roles = {c: role for c in cells.labels if (role := told.role(c) or _role(cells, c, places))}
    for column in [c for c in cells.labels if is_nameless(c) and not told.role(c)]:
        cells, found = _unnested(cells, column, set(roles.values()) - {roles.get(column)})
        if not found and column not in roles:
            cells, found = compounds.split(cells, column, set(roles.values()))
        roles |= found
    for column in [c for c in cells.labels if c not in roles]:
        cells, found = _unnested(cells, column, set(roles.values()))
        if found:
            roles |= found
        elif _may_be_places(cells, column) and "region" not in roles.values():
            roles[column] = "region"
    for column in [c for c, role in roles.items() if role == "age" and not is_nameless(c)]:
        cells, found_roles = _unnested(cells, column, set(roles.values()) - {"age"})
        roles |= found_roles
    cells = told.apply(cells, is_last=True)
    clerical = [c for c, role in roles.items() if role == IGNORED and not told.role(c)]
    for column in _needed(cells, clerical):
        del roles[column]
    found_ = Recognised(cells, roles)
    found_ = found_.without(*found_.columns(IGNORED))
    for role in ("year", "sex", "age", "origin", "birth_order", "from_region", "to_region"):
        found_ = _as_one(found_, role, origin)
    return _with_age_groups(found_)


def _needed(cells: Cells, clerical: list[str]) -> list[str]:
    """A `status` or a `source` is a dimension if rows differ by nothing else."""
    labels, size = cells.labels, len(cells.facts)
    if not (varying := [column for column in clerical if distinct(labels[column])[1:]]):
        return []
    keys = keys_of((labels[column] for column in labels if column not in clerical), size)
    rows = pd.DataFrame({"key": keys, "value": cells.values}).dropna().drop_duplicates()
    rivals = rows[rows["key"].duplicated(keep=False)]
    return [
        c for c in varying if (labels[c][rivals.index].groupby(rivals["key"]).nunique() > 1).any()
    ][:1]


class _Told:
    """Applies --label and --keep, to a file's columns and then to those split off them."""

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._options = inquiry, inquiry.options
        self._keep, self._labels = dict(self._options.keep), dict(self._options.labels)

    def role(self, column: str) -> str | None:
        given = self._options.columns.items()
        return next((role for name, role in given if folded(name) == folded(column)), None)

    def apply(self, cells: Cells, is_last: bool = False) -> Cells:
        for column in list(cells.labels):
            for name, label in list(self._keep.items()):
                listed = distinct(cells.labels[column])
                if folded(name) == folded(column) and label in listed:
                    cells = cells.where(cells.labels[column] == self._keep.pop(name))
                elif folded(name) == folded(column) and is_last:
                    answers = (["--keep", f"{column}={each}"] for each in listed[:8])
                    self._inquiry.ask(f"has no label {label!r} in {column!r}", *answers)
                    self._inquiry.close()
            cells = self._relabelled(cells, column)
        if is_last:
            names = {folded(column) for column in cells.labels}
            unused = [name for name in self._options.columns if folded(name) not in names]
            for name in (*unused, *self._keep, *self._labels):
                self._inquiry.tell(f"the option for {name!r} fits nothing in this file")
        return cells

    def _relabelled(self, cells: Cells, column: str) -> Cells:
        own = {
            key[len(column) + 1 :].strip(): key
            for key in self._labels
            if key.casefold().startswith(f"{column}:".casefold())
        }
        listed = set(distinct(cells.labels[column]))
        if not (new := {x: self._labels.pop(key) for x, key in own.items() if x in listed}):
            return cells
        cells = cells.where(each(cells.labels[column], lambda x: new.get(x) != IGNORED))
        if cells.facts.empty:
            raise self._inquiry.refusal("has no rows left", "Ignore fewer labels")
        return cells.with_labels({column: mapped(cells.labels[column], lambda x: new.get(x, x))})


def _role(cells: Cells, column: str, places: Gazetteer) -> str | None:
    labels = distinct(cells.labels[column])
    if column == INDENT or column in cells.roles:
        return cells.roles.get(column, LEVEL)
    if meaning("clerical", column) or meaning("remark", column):
        return IGNORED
    if (
        meaning("column", column) != "region"
        and mention("unit_header", column)
        and not mention("code_header", column)
    ):
        return UNIT if len(folded(column).split()) <= 3 and "admin" not in column.lower() else None
    specific = [label for label in labels if label and not is_total(label)]
    ranks = [mention("rank", label) for label in specific]
    if mention("level_header", column) and specific and len(specific) < 12 and all(ranks):
        return LEVEL
    if (role := meaning("column", column)) in (*ROLES, "age_from", "age_to", "name"):
        return "region" if role == "name" else role
    named = None if is_nameless(column) else _named_role(column)
    if mention("relative", column):
        return None
    if named in ("origin", "birth_year", "from_region", "to_region"):
        return named
    return _role_of_labels(specific, places, named) or (
        named if labels[1:] or named == "region" else None
    )


def _named_role(column: str) -> str | None:
    """By the longest name of a dimension in a header such as `Five-year age group`."""
    padded = f" {folded(column)} "
    found = [
        (role == "age", len(word), role)
        for word, role in vocabulary("column").items()
        if role in ROLES and len(word) > 2 and f" {word} " in padded
        if word not in ("code", "cod", "codigo", "from", "desde", "any", "name")
    ]
    return max(found)[2] if found else None


def _role_of_labels(labels: list[str], places: Gazetteer, named: str | None) -> str | None:
    def mostly(test: Callable[[str], object]) -> bool:
        return sum(bool(test(x)) for x in labels[:500]) > _MOSTLY * len(labels[:500])

    are_bare = mostly(str.isdecimal)
    if mostly(period_of) and not (named == "region" and are_bare):
        return "year"
    if mostly(lambda x: meaning("sex", x)) and (labels[1:] or labels[0][1:]):
        return "sex"
    # Small numbers may be any code: they are ages only if they run from birth.
    if mostly(ages_of) and (not are_bare or named == "age" or (not named and _run_as_ages(labels))):
        return "age"
    if mostly(lambda x: not x.isdecimal() and birth_order_of(x)):
        return "birth_order"
    if any(meaning("origin", x) or meaning("nationals", x) for x in labels) and len(labels) < 5:
        return "origin"
    if not are_bare and mostly(lambda x: places.find(x) or known_gazetteer().find(x)):
        return "region"
    return "region" if mostly(lambda x: country_named(x) or (x[2:] and country_coded(x))) else None


def _run_as_ages(labels: list[str]) -> bool:
    numbers = sorted(int(label) for label in labels if label.isdecimal())
    return len(numbers) > 30 and numbers[0] == 0 and 60 <= numbers[-2] <= 125


def _may_be_places(cells: Cells, column: str) -> bool:
    """A nameless first column of words that say nothing else."""
    labels = [x for x in distinct(cells.labels[column]) if x and not is_total(x)]
    is_described = any(mention(kind, x) for x in labels for kind in ("table", "subset", "kind"))
    return column.startswith("rows ") and len(labels) > 1 and not is_described


def _unnested(cells: Cells, column: str, taken: set[str]) -> tuple[Cells, dict[str, str]]:
    """A column in which rows of ages stand under, or beside, those of a sex, year or place."""
    labels = cells.labels[column]
    listed = [x for x in distinct(labels) if x and not is_total(x) and not meaning("unknown", x)]
    outer = [x for x in listed if not ages_of(x)]
    if len(outer) < 2 or len(listed) - len(outer) < 2 or "age" in taken:
        return cells, {}
    tests: dict[str, Callable[[str], object]] = {
        "sex": lambda x: meaning("sex", x),
        "year": period_of,
    }
    role = next((role for role, test in tests.items() if all(map(test, outer))), None)
    first_cells = ~cells.facts["line"].duplicated().to_numpy()
    is_outer = each(labels, outer.__contains__)
    is_inner = ~is_outer & each(labels, listed.__contains__)
    is_nested = labels[first_cells & is_inner].duplicated().any()
    heads_once = not labels[first_cells & is_outer].duplicated().any()
    role = role or ("region" if is_nested and heads_once and is_outer[:3].any() else None)
    if not role or role in taken:
        return cells, {}
    codes = np.where(is_outer, labels.cat.codes, -1)
    if is_nested:
        order = np.argsort(cells.facts["line"].to_numpy(), kind="stable")
        codes[order] = pd.Series(codes[order]).mask(lambda c: c < 0).ffill().fillna(-1)
    heads = labelled([*distinct(labels), ""], codes).cat.remove_unused_categories()
    ages = mapped(labels, lambda x: "" if x in outer else x)
    name = f"{column} {role}"
    return cells.with_labels({column: ages, name: heads}), {column: "age", name: role}


def _as_one(found: Recognised, role: str, origin: str | None) -> Recognised:
    """Of several columns of a role, those that say the same or fill each other's gaps are one."""
    columns, labels = found.columns(role), found.cells.labels
    if len(columns) < 2:
        return found

    def merit(column: str) -> tuple[bool, bool, int, int]:
        is_wanted = role == "origin" and bool(mention("birthplace", column)) != (
            origin == "nationality"
        )
        listed = found.labels(column)
        return is_wanted, not mention("code_header", column), len(listed), len("".join(listed))

    main, *others = sorted(columns, key=merit, reverse=True)
    merged, roles = labels[main], dict(found.roles)
    for other in others:
        is_blank, is_own = (
            each(own, lambda x: not x or is_total(x)) for own in (merged, labels[other])
        )
        pairs = labels[[main, other]][~is_blank].drop_duplicates()
        if pairs[main].duplicated().any() or role == "origin":
            del roles[other]
            continue
        texts, offset = [*distinct(merged), *found.labels(other)], len(distinct(merged))
        own_codes = labels[other].cat.codes.to_numpy().astype(int) + offset
        merged = labelled(texts, np.where(is_blank & ~is_own, own_codes, merged.cat.codes))
        found = found.without(other)
    return Recognised(found.cells.with_labels({main: merged.cat.remove_unused_categories()}), roles)


def _with_age_groups(found: Recognised) -> Recognised:
    first, last = found.column("age_from"), found.column("age_to")
    if not first:
        return found
    ends = found.cells.labels[[first, last] if last else [first]]
    keys = keys_of((ends[column] for column in ends), len(ends))
    groups = [
        " - ".join(filter(None, row)) + "+" * (not row[-1])
        for row in ends.drop_duplicates().to_numpy()
    ]
    cells = found.without(*ends).cells.with_labels({"age": labelled(groups, keys)})
    return Recognised(cells, found.roles | {"age": "age"})
