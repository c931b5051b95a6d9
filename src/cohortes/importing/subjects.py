"""Which table a file holds, or which several, and which of its rows."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from cohortes.demography.cube import OLDEST_MOTHER, YOUNGEST_MOTHER
from cohortes.importing.countries import country_named
from cohortes.importing.formats.cells import SECTION, each
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.options import ROLES, SUMMED
from cohortes.importing.periods import days_in, period_of
from cohortes.importing.recognition import DAY, LEVEL, UNIT, Recognised, is_nameless
from cohortes.importing.sums import Sums, keys_of, label_sizes
from cohortes.importing.units import unit_of
from cohortes.inputs.ages import ages_of
from cohortes.inputs.observations import STOCK, TABLES
from cohortes.inputs.words import folded, is_total, meaning, mention, mentions, without

AGE_RULE = "age rule"
_MOST_ANSWERS = 6


@dataclass(frozen=True)
class Subject:
    """`measure` is what its own labels call the numbers, and `context` all that describes them."""

    table: str
    found: Recognised
    measure: str
    context: str
    is_one_of_several: bool


def subjects(found: Recognised, inquiry: Inquiry) -> list[Subject]:
    found, headers = _without_attributes(found, inquiry)
    for column in found.columns(SUMMED):
        found = for_adding(found, column, inquiry)
    for column in found.columns(None):
        found = _narrowed(found, column, inquiry)
    described = [c for c in found.cells.labels if found.roles.get(c) in (None, UNIT, DAY)]
    measures = _measures(found, described)
    context = ". ".join(filter(None, [found.cells.title.strip(". "), found.cells.sheet, *headers]))
    by_table = defaultdict(list)
    for labels in measures:
        by_table[_table_in(". ".join(labels), is_label=True) or ""].append(labels)
    unnamed = by_table.pop("", [])
    if wanted := inquiry.options.table:
        by_table = defaultdict(list, {wanted: by_table.get(wanted) or unnamed or list(measures)})
    elif not by_table or (len(by_table) == 1 and all(map(_is_derived, *by_table.values()))):
        text = ". ".join([context, *(x for labels in list(measures)[:3] for x in labels if x)])
        by_table = defaultdict(list, {_table(text, context, found, inquiry): list(measures)})
    chosen = {table: _best(own, measures, described, inquiry) for table, own in by_table.items()}
    if len(chosen) < len(measures):
        left = [" ".join(own).strip() for own in measures if own not in chosen.values()]
        inquiry.tell(f"not read: {', '.join(left[:6])}{' and more' * (len(left) > 6)}")
    return [
        Subject(
            table,
            found.where(measures[labels]).without(*described),
            ". ".join(filter(None, labels)),
            context,
            len(measures) > 1,
        )
        for table, labels in chosen.items()
    ]


def _describes(found: Recognised, column: str) -> bool:
    """Whether a column's labels say what is counted, or in what unit."""
    labels = [x for x in found.labels(column) if x]
    said = [bool(mention("table", x) or unit_of(x) or mention("not_a_table", x)) for x in labels]
    is_headed = is_nameless(column) or bool(mention("measure_header", column))
    return any(said) if is_headed else sum(said) > len(said) / 2


def _without_attributes(found: Recognised, inquiry: Inquiry) -> tuple[Recognised, list[str]]:
    """A column that tells no two rows apart is a code, a name or a remark. Also returns headers."""
    headers, size = [], len(found.cells.facts)
    others = [c for c in found.columns(None) if found.labels(c)[1:] and not _describes(found, c)]
    for column in sorted(others, key=lambda column: not mention("code_header", column)):
        labels = found.cells.labels
        if any(mention("age_rule", x) for x in found.labels(column)):
            found = replace(found, roles=found.roles | {column: AGE_RULE})
            continue
        if column == SECTION and found.column("region"):
            unplaced = [x for x in found.labels(column) if mention("unplaced", x)]
            if unplaced and len(unplaced) < len(found.labels(column)):
                inquiry.tell(
                    f"left out, as it does not say what they lie in: {', '.join(unplaced)}"
                )
                found = found.where(~labels[column].isin(unplaced)).without(column)
                size = len(found.cells.facts)
                continue
        rest = [labels[c] for c in labels if c != column and found.roles.get(c) != LEVEL]
        keys = keys_of(rest, size)
        if (
            keys.max()
            == np.unique(keys * len(found.labels(column)) + labels[column].cat.codes).size - 1
        ):
            is_future = each(labels[column], lambda x: bool(mention("projected", x)))
            facts = found.cells.facts.assign(
                is_forecast=found.cells.facts["is_forecast"] | is_future
            )
            found = replace(found, cells=replace(found.cells, facts=facts)).without(column)
            headers += [column] * bool(mention("day", _spaced(column)))
    for column in found.columns(None):
        headers += [x for x in found.labels(column) if mention("day", _spaced(x))][:1]
    return found, [_spaced(header) for header in headers]


def _spaced(text: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)


def for_adding(found: Recognised, column: str, inquiry: Inquiry) -> Recognised:
    """Without totals and subtotals, which would count their parts twice."""
    labels = found.labels(column)
    kept = [x for x in labels if is_total(x)][:1] or [
        labels[i] for i in Sums(label_sizes(found.cells, column)).outermost()
    ]
    inquiry.tell(
        f"{column}: "
        + (f"{len(kept)} labels are added up" if kept[1:] else f"only {kept[0]!r} is read")
    )
    found = found.where(found.cells.labels[column].isin(kept))
    return replace(found, roles=found.roles | {column: SUMMED})


def _narrowed(found: Recognised, column: str, inquiry: Inquiry) -> Recognised:
    """A column of no known dimension, down to everyone, unless it says what is counted."""
    labels = found.labels(column)
    if len(labels) == 1:
        if not _is_harmless(column, labels[0], inquiry):
            cause = f"holds only {labels[0]!r} of {column!r}, which may be a part of the whole"
            keep = ["--keep", f"{column}={labels[0]}"]
            inquiry.ask(cause, keep, hint="If it stands for everyone,")
        return found
    tables = {_table_in(x, is_label=True) for x in labels} - {None}
    whole = [x for x in labels if meaning("preferred", x)]
    whole = whole or sorted(filter(is_total, labels), key=len) or [x for x in labels if not x]
    if whole and len(tables) < 2 and not (tables and whole[0] == "Total" and is_nameless(column)):
        inquiry.tell(f"{column}: only {whole[0]!r} is read")
        return found.only(column, whole[0])
    if _describes(found, column):
        return found
    outermost = Sums(label_sizes(found.cells, column)).outermost()
    if len(outermost) == 1 or column in found.cells.additive:
        return for_adding(found, column, inquiry)
    shown = ", ".join(labels[:4]) + ", …" * (len(labels) > 4)
    answers = [["--column", f"{column}={role}"] for role in _likely_roles(found, labels)]
    answers += [["--keep", f"{column}={x}"] for x in labels[:_MOST_ANSWERS] if not labels[6:]]
    inquiry.ask(f"the labels of {column!r} ({shown}) are of no known dimension", *answers)
    return for_adding(found, column, inquiry)


def _likely_roles(found: Recognised, labels: list[str]) -> list[str]:
    ages = sorted(group[0] for group in map(ages_of, labels) if group)
    likely = {"age": len(ages) > 0.8 * len(labels) > 3, "region": True}
    return [SUMMED, *(r for r in ROLES if likely.get(r) and not found.column(r))]


def _is_harmless(column: str, label: str, inquiry: Inquiry) -> bool:
    """Whether the one label of a column leaves everyone in."""
    if not label or is_total(label) or folded(column) in map(folded, inquiry.options.keep):
        return True
    if mention("subset", label):
        return False
    kinds = ("table", "age_rule", "projected", "estimated", "not_a_table", "part_origin", "rank")
    return bool(
        any(mention(kind, label) for kind in kinds)
        or meaning("preferred", label)
        or unit_of(label)
        or days_in(label)
        or country_named(label)
        or is_nameless(column)
        or mention("code_header", column)
        or mention("measure_header", column)
        or mention("level_header", column)
        or label.isdecimal()
    )


def _measures(found: Recognised, columns: list[str]) -> dict[tuple[str, ...], np.ndarray]:
    """The rows of each combination of the labels that describe the numbers."""
    labels = found.cells.labels[columns]
    keys = keys_of((labels[column] for column in columns), len(labels))
    firsts = np.unique(keys, return_index=True)[1][:200]
    return {tuple(labels.iloc[row]): keys == keys[row] for row in firsts}


def _is_derived(labels: tuple[str, ...]) -> bool:
    return bool(mention("not_a_table", ". ".join(labels)))


def _best(
    own: list[tuple[str, ...]],
    measures: dict[tuple[str, ...], np.ndarray],
    columns: list[str],
    inquiry: Inquiry,
) -> tuple[str, ...]:
    """Counts of everyone, before rates, shares and parts."""

    def merit(labels: tuple[str, ...]) -> tuple[object, ...]:
        text = ". ".join(labels)
        unit = unit_of(text)
        return (
            not _is_derived(labels),
            ["weight", "rate", "count"].index(unit.kind if unit else "count"),
            not mention("subset", text) and not mention("part_origin", text),
            bool(unit) or any(map(is_total, labels)),
            not unit or unit.factor == 1,
        )

    best = [labels for labels in own if merit(labels) == max(map(merit, own))]
    best.sort(key=lambda labels: -measures[labels].sum())
    if best[1:] and measures[best[0]].sum() < 2 * measures[best[1]].sum():
        differing = [i for i in range(len(columns)) if len({labels[i] for labels in best}) > 1]
        answers = [
            [word for i in differing for word in ("--keep", f"{columns[i]}={labels[i]}")]
            for labels in best[:_MOST_ANSWERS]
        ]
        inquiry.ask("holds several sets of numbers, and does not say which is everyone", *answers)
    return best[0]


def _table_in(text: str, is_label: bool = False) -> str | None:
    """The one table that a text names. An event prevails over the people that it befalls."""
    tables = _tables_in(text)
    return (
        tables[0] if len(tables) == 1 and not (is_label and mention("not_a_table", text)) else None
    )


def _tables_in(text: str) -> list[str]:
    said = []
    for sentence in re.split(r"[.:] ", _spaced(text)):
        rest = without("part_origin", sentence)
        tables = mentions("table", rest) or [STOCK] * (STOCK in mentions("table", sentence))
        opens_with_people = mention("table", rest.split(" ")[0]) == STOCK
        said.append([t for t in tables if t != STOCK or opens_with_people or not tables[1:]])
    single = list(dict.fromkeys(own[0] for own in said if len(own) == 1 and own != [STOCK]))
    return single or list(dict.fromkeys(table for own in said for table in own))


def _table(text: str, context: str, found: Recognised, inquiry: Inquiry) -> str:
    name = Path(inquiry.name).name
    # Some databases run words together in the names of their files.
    for own in (text, name, re.sub(r"([a-z]+)", r" \1 ", name)):
        is_rates = mention("kind", own) == "rate" and bool(found.column("age"))
        if mention("not_a_table", own if own is not text or not is_rates else context):
            cause = f"holds {own.strip('. ')[:120]!r}, which is not a table of a data set"
            remedy = f"Leave it out; if it does hold one of {', '.join(TABLES)}, say so by --table"
            inquiry.questions.clear()
            raise inquiry.refusal(cause, remedy)
        if tables := _tables_in(own):
            if tables[1:] and "moves" not in tables:
                inquiry.ask("speaks of several tables", *(["--table", table] for table in tables))
            return tables[0]
    if found.column("from_region") or found.column("to_region"):
        return "moves"
    firsts = [g[0] for g in map(ages_of, found.labels(found.column("age"))) if g and g[0]]
    if found.column("birth_order") or (
        len(firsts) > 4 and YOUNGEST_MOTHER <= min(firsts) <= max(firsts) <= OLDEST_MOTHER - 4
    ):
        return "births"
    if all(
        (period := period_of(x)) and period.day for x in found.labels(found.column("year")) or [""]
    ):
        # Only a stock is counted on a day.
        return STOCK
    likely = (table for table in TABLES if table != "moves")
    inquiry.ask("does not say what it counts", *(["--table", table] for table in likely))
    return STOCK
