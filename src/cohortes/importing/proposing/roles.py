"""What each column of labels is, by its format's metadata, its header or its known words."""

import re
from collections.abc import Callable

import numpy as np

from cohortes.importing.countries import country_coded, country_named
from cohortes.importing.formats.cells import INDENT, each
from cohortes.importing.labels import (
    age_of,
    birth_order_of,
    bounds_of,
    is_blank_or_total,
    is_understood,
    parts_of,
    role_in_header,
    sex_of,
)
from cohortes.importing.mapping.lines import Line
from cohortes.importing.options import (
    AXES,
    CODE_OF,
    DIMENSIONS,
    IGNORED,
    PARTS_OF_A_YEAR,
    PLACES,
)
from cohortes.importing.periods import month_of, period_of
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.reading.columns import combinations
from cohortes.importing.reading.table import is_nameless
from cohortes.inputs.ages import ages_of
from cohortes.inputs.places import known_gazetteer
from cohortes.inputs.words import folded, meaning, mention, vocabulary

_MOSTLY = 0.6
_HEADER, _WORDS = "its header", "its labels are known words"


def propose_roles(proposal: Proposal) -> None:
    """A column with no evidence is left without a role."""
    mapping = proposal.mapping
    for column in proposal.unplaced:
        if found := _role(proposal, column):
            proposal.note_role(column, *found)
    sources = {mapping.get("columns", name, "from") for name in mapping.under("columns")}
    for column in [*proposal.unplaced, *mapping.columns("age")]:
        if column not in sources and not _unnest(proposal, column):
            _split(proposal, column)
    for column in proposal.unplaced:
        if evidence := _evidence_of_places(proposal, column):
            proposal.note_role(column, "region", evidence)
    for role in ("year", *PARTS_OF_A_YEAR, *AXES):
        _tell_apart(proposal, role)


def specific(labels: list[str]) -> list[str]:
    return [x for x in labels if not is_blank_or_total(x) and not meaning("unknown", x)]


def mostly(labels: list[str], test: Callable[[str], object]) -> bool:
    return sum(bool(test(label)) for label in labels[:500]) > _MOSTLY * len(labels[:500])


def _role(proposal: Proposal, column: str) -> tuple[str, str] | None:
    cells, labels = proposal.cells, specific(proposal.cells.listed(column))
    if column == INDENT:
        return "level", "the indent of the rows"
    if role := cells.roles.get(column):
        return (role, "the file's metadata") if role in DIMENSIONS else None
    if meaning("clerical", column) or meaning("remark", column) or mention("relative", column):
        return None
    if labels and all(month_of(re.sub(r"^\d+\W+", "", label)) for label in labels):
        return "month", _WORDS
    part = mention("part_of_year", column) or (labels and mention("part_of_year", labels[0]))
    if part and labels and all(is_understood(part, label) for label in labels):
        return part, _HEADER if mention("part_of_year", column) else _WORDS
    are_ranks = 0 < len(labels) < 12 and all(mention("rank", label) for label in labels)
    if are_ranks and mention("level_header", column):
        return "level", "its header, and labels that are known levels"
    if (role := meaning("column", column)) in DIMENSIONS and not meaning("vague_header", column):
        return role, _HEADER
    named = None if is_nameless(column) else role_in_header(column)
    named = role if role in PLACES[1:] else named
    if named in ("origin", "birth_year", *PLACES[1:]):
        return named, _HEADER
    if named == "region" and mention("other_dimension", column):
        named = None
    if role := _role_of_labels(proposal, column, labels, named):
        return role, _WORDS
    is_varied = len(cells.listed(column)) > 1 or named == "region"
    return (named, _HEADER) if named and is_varied else None


def _role_of_labels(
    proposal: Proposal, column: str, labels: list[str], named: str | None
) -> str | None:
    """Dates and ages are evidence only as the headings of rows or columns."""
    are_bare = mostly(labels, str.isdecimal)
    is_heading = is_nameless(column) or bool(meaning("vague_header", column))
    if mostly(labels, period_of) and (is_nameless(column) or named == "year"):
        # A heading such as `2030 projected` says two things, and is split.
        says_more = any(mention("projected", x) and not period_of(x) for x in labels[:500])
        return None if says_more and is_nameless(column) else "year"
    if mostly(labels, lambda x: meaning("sex", x)) and (labels[1:] or labels[0][1:]):
        return "sex"
    if mostly(labels, ages_of) and (named == "age" or (is_heading and _are_ages(proposal, labels))):
        return "age"
    if mostly(labels, lambda x: not x.isdecimal() and birth_order_of(x)) and named != "region":
        return "birth_order" if is_heading or named else None
    if any(meaning("origin", x) or meaning("nationals", x) for x in labels) and len(labels) < 5:
        return "origin" if named != "region" else None
    places = proposal.frame.geography.places
    if not are_bare and mostly(labels, lambda x: places.find(x) or known_gazetteer().find(x)):
        is_country = mostly(labels, lambda x: country_named(x) or country_coded(x))
        return "region" if is_heading or not is_country else None
    return "region" if is_heading and mostly(labels, country_named) else None


def _are_ages(proposal: Proposal, labels: list[str]) -> bool:
    """Headings are ages if they or the title say so, or if they run from birth to old age."""
    words = {word for label in labels for word in folded(re.sub(r"\d", " ", label)).split()}
    groups = [bounds_of(x) for x in map(age_of, labels) if x and x[0].isdigit()]
    is_lifelong = min(groups)[0] == 0 and max(groups)[0] >= 50
    is_bare = mostly(labels, str.isdecimal)
    is_titled = any(
        meaning("column", word) == "age" for word in folded(proposal.cells.context).split()
    )
    if is_bare:
        return is_lifelong and (is_titled or len(labels) > 80)
    return is_titled or is_lifelong or bool(words & vocabulary("age_unit").keys())


def _evidence_of_places(proposal: Proposal, column: str) -> str | None:
    """For a column whose header is as vague as `Name`, or that has none."""
    mapping, labels = proposal.mapping, specific(proposal.cells.listed(column))
    is_vague = meaning("column", column) in ("name", "region")
    if is_vague and set(mapping.columns("level")) - {INDENT}:
        return "its header, beside a column of levels"
    for other in mapping.columns("region") if is_vague else ():
        if proposal.count(column, other) <= 1.3 * min(
            proposal.count(column), proposal.count(other)
        ):
            return f"its header, and it goes with {other!r}"
    if (is_vague or is_nameless(column)) and not mapping.column("region"):
        gazetteers = (proposal.frame.geography.places, known_gazetteer())
        known = [
            x for x in labels if x[2:] and not x.isdecimal() and any(g.find(x) for g in gazetteers)
        ]
        if len(known) > 1:
            return f"it names known places, such as {known[0]}"
    return None


def _derive(proposal: Proposal, column: str, role: str, evidence: str) -> str:
    name = f"{column} {role}"
    proposal.note_role(name, role, evidence)
    proposal.note(("columns", name, "from"), column, "")
    return name


def _roles_in_use(proposal: Proposal) -> set[str]:
    return {proposal.mapping.role(column) for column in proposal.columns}


def _split(proposal: Proposal, column: str) -> None:
    """Headings that say several things at once, such as `PopMale` or `Women 2020`."""
    if proposal.mapping.role(column) or not is_nameless(column):
        return
    roles = [role for role in ("year", "sex", "age") if role not in _roles_in_use(proposal)]
    labels = proposal.cells.listed(column)
    if mostly(specific(labels), ages_of) or any(x.isdecimal() and not period_of(x) for x in labels):
        return
    parts = [parts_of(label, roles) for label in labels]
    for role in (role for role in roles if any(role in held for held in parts)):
        example = next(x for x, held in zip(labels, parts, strict=True) if role in held)
        _derive(proposal, column, role, f"known words in {example!r}")


def _unnest(proposal: Proposal, column: str) -> bool:
    """A column in which rows of ages stand under, or beside, those of a sex, year or place."""
    cells, labels = proposal.cells, specific(proposal.cells.listed(column))
    outer = [label for label in labels if not age_of(label)]
    if (
        len(outer) < 2
        or len(labels) - len(outer) < 2
        or proposal.mapping.columns("age") not in ([], [column])
    ):
        return False
    tests: dict[str, Callable[[str], object]]
    tests = {"sex": sex_of, "year": period_of, "region": known_gazetteer().find}
    role = next((role for role, test in tests.items() if all(map(test, outer))), None)
    if not role or role in _roles_in_use(proposal):
        return False
    rows = cells.labels[column][~cells.facts["line"].duplicated().to_numpy()]
    name = _derive(proposal, column, role, f"known words such as {outer[0]!r}, among the ages")
    proposal.note_role(column, "age", _WORDS)
    if rows[each(rows, lambda x: x in labels and x not in outer)].duplicated().any():
        proposal.note(("columns", name, "fill"), "down", "the ages repeat under each")
    return True


def _tell_apart(proposal: Proposal, role: str) -> None:
    """Of several columns of a role, one is read. The others are its codes, or fill its gaps."""
    mapping, columns = proposal.mapping, proposal.mapping.columns(role)

    def merit(column: str) -> tuple[object, ...]:
        labels = proposal.cells.listed(column)
        is_wanted = bool(mention("birthplace", column)) != (proposal.frame.origin == "nationality")
        understood = (
            0 if role == "origin" else np.mean([is_understood(role, x) for x in labels]) > _MOSTLY
        )
        is_code = bool(mention("code_header", column))
        return (
            role == "origin" and is_wanted,
            understood,
            not is_code,
            len(labels),
            len("".join(labels)),
        )

    main, *others = sorted(columns, key=merit, reverse=True) if columns[1:] else [""]
    for other in (x for x in others if not mapping.lines["columns", x, "role"].number):
        pairs = combinations([proposal.cells.labels[x] for x in (main, other)])[0]
        filled = [first for first, _ in pairs if not is_blank_or_total(first)]
        if len(pairs) == proposal.count(main):
            mapping.lines["columns", other, "role"] = Line(CODE_OF + main, "they go together")
        elif len(filled) > len(set(filled)) or role == "origin":
            mapping.lines["columns", other, "role"] = Line("")
        elif all(is_blank_or_total(y) for x, y in pairs if is_blank_or_total(x)):
            mapping.lines["columns", other, "role"] = Line(IGNORED, f"it follows from {main!r}")
        mapping.put_last(other)
