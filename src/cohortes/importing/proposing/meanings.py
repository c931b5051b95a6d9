"""The part of the people that a file counts, and the labels that mean more than their words."""

import re
from itertools import permutations

import numpy as np

from cohortes.demography.cube import SEXES
from cohortes.diagnostics.notes import listed
from cohortes.importing.countries import country_coded, country_named
from cohortes.importing.labels import (
    LAST_AGE,
    OPEN_ENDED,
    TOTAL,
    UNKNOWN,
    bounds_of,
    category_of,
)
from cohortes.importing.mapping.lines import OTHERS, Line
from cohortes.importing.options import AXES, IGNORED, SUMMED
from cohortes.importing.periods import month_of
from cohortes.importing.proposing.proposal import Proposal, labelling
from cohortes.importing.proposing.roles import specific
from cohortes.importing.proposing.sums import Sums, label_sizes
from cohortes.importing.reading.table import is_nameless
from cohortes.inputs.ages import ages_of
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import (
    folded,
    listed_words,
    meaning,
    mention,
    mentions,
    vocabulary,
    without,
)

_LONGEST_AGE_PHRASE = 7
_YOUNGEST_OPEN_AGE, _OLDEST_CLOSED_AGE = 65, 98
Groups = dict[str, tuple[int, int]]


def propose_part(proposal: Proposal) -> None:
    """A sex, origin or age that only the labels, the title or the file's name give."""
    mapping = proposal.mapping
    context = proposal.cells.context
    table = proposal.mapping.get("table")
    texts = {"its labels": proposal.measure, "the title": context, "the file's name": proposal.stem}
    for role in (role for role in ("sex", "origin", "age") if not specific(proposal.listed(role))):
        for where, text in texts.items():
            found = mentions(f"part_{role}", text)
            if role == "age":
                found = [] if table == "births" or text == proposal.stem else _ages_in(text)
            # The women in a title of births are their mothers.
            is_of_mothers = (role, table) == ("sex", "births") and not mention("newborn", text)
            if len(found) == 1 and not is_of_mothers:
                proposal.note(("only", role), found[0], where)
    cells = proposal.table or proposal.cells
    labels = " ".join(x for column in map(str, cells.labels) for x in cells.listed(column)[:50])
    is_chosen = any(key[-1] == "keep" for key in mapping.lines) or mention("subset", labels)
    if mention("subset", context) and not is_chosen and not mapping.get("part"):
        cause = f"its title, {context[:100]!r}, may name a part of the whole"
        proposal.ask(cause, ["--set", "part=all"], remedy="If it counts everyone, give")
    rule = mention("age_rule", f"{proposal.measure}. {context}. {mapping.column('age')}")
    if rule and mapping.column("age") and not mapping.column("age_rule"):
        proposal.note("age_rule", rule, "known words in its title or header")


def _ages_in(text: str) -> list[str]:
    """The longest run of words that is an age group, and says so."""
    units = vocabulary("age_unit").keys() - {"y", "v", "an", "ar", "any"}
    for sentence in re.split(r"[.,;()] ", text):
        words = re.findall(r"[<>]?\d+\+?|[^\W\d]+", sentence)
        for length in range(_LONGEST_AGE_PHRASE, 1, -1):
            for start in range(len(words) - length + 1):
                phrase = " ".join(words[start : start + length])
                ages = ages_of(phrase) if units & set(folded(phrase).split()) else None
                # `5-year age groups` names no group, and `1 2` are marks of footnotes.
                if ages and ages[1] is None:
                    return [f"{ages[0]}+"]
                least_span = 3 if re.search(r"\d \d", phrase) else 1
                if ages and (ages == (0, 0) or (ages[1] or 0) - ages[0] >= least_span):
                    return [f"{ages[0]}-{ages[1]}"]
    return mentions("part_age", without("distance", text))


def propose_meanings(proposal: Proposal, home: set[str]) -> None:
    """`home` has the code and names of the data set's country, if that is known."""
    for column in proposal.mapping.columns(*AXES, "birth_year"):
        role = proposal.mapping.role(column)
        for label in _unknown_labels(proposal, column):
            if mention("not_a_table", label) or "%" in label:
                proposal.note_label(column, label, IGNORED, "known words for something else")
        if role == "sex":
            _propose_sexes(proposal, column)
        elif role == "origin":
            _propose_origins(proposal, column, home | set(map(folded, home)))
        elif role == "age":
            _propose_ages(proposal, column)
        if proposal.mapping.role(column) == role and (unread := _unknown_labels(proposal, column)):
            _ask_about(proposal, column, unread)
    if (column := proposal.mapping.column("age")) and proposal.mapping.get("table") != "births":
        _propose_ends(proposal, column)
    if specific(proposal.listed("origin")):
        _propose_origin_kind(proposal)


def _categories_of(proposal: Proposal, column: str) -> dict[str, str | None]:
    role = proposal.mapping.role(column)
    return {label: category_of(role, label) for label in proposal.cells.listed(column)}


def _unknown_labels(proposal: Proposal, column: str) -> list[str]:
    return [label for label, category in _categories_of(proposal, column).items() if not category]


def _ask_about(proposal: Proposal, column: str, unread: list[str]) -> None:
    labels, role = proposal.cells.listed(column), proposal.mapping.role(column)
    sums, every = Sums(label_sizes(proposal, column)), range(len(labels))
    totals = [
        {label: TOTAL}
        for label in unread
        if len(labels) > 2
        and sums.adds_up(labels.index(label), [i for i in every if labels[i] != label])
    ]
    lacking = [
        x
        for x in SEXES[::-1]
        if role == "sex" and x not in _categories_of(proposal, column).values()
    ]
    if role == "sex" and totals and not lacking and not unread[1:]:
        proposal.note_label(column, unread[0], TOTAL, "beside both sexes, and equal to the two")
        return
    rest = sorted((x for x in unread if not totals or x not in totals[0]), key=lambda x: x == "0")
    known = next(iter(totals), {})
    cause = f"{listed(map(repr, unread), 5)} in {column!r} is no known {role}"
    if lacking and rest and len(rest) <= 3:
        others = [TOTAL if label == "0" else UNKNOWN for label in rest[len(lacking) :]]
        orders = permutations(lacking, min(len(lacking), len(rest)))
        choices = [known | dict(zip(rest, [*order, *others], strict=True)) for order in orders]
        cause = f"the labels of {column!r} ({', '.join(unread)}) do not say which sex"
        proposal.ask(cause, *(labelling(column, choice) for choice in choices))
        return
    choices = [
        known | dict.fromkeys(rest if len(rest) <= 8 else [OTHERS], x) for x in (UNKNOWN, IGNORED)
    ]
    if role == "age" and len(rest) == 1 and len(ages := re.findall(r"\d+", rest[0])) == 1:
        is_last = all(first < int(ages[0]) for first, _ in _groups(proposal, column).values())
        choices[0] = known | {
            rest[0]: f"{ages[0]}+" if is_last else f"0-{max(int(ages[0]) - 1, 0)}"
        }
    answers = [labelling(column, choice) for choice in choices[:: 1 if len(rest) == 1 else -1]]
    answers = answers[: 2 if rest else 1] if len(unread) < len(labels) else []
    remedy = f"Say what each is, as in --label '{column}:LABEL=MEANING', or give"
    proposal.ask(cause, *answers, ["--column", f"{column}={SUMMED}"], remedy=remedy)


def _propose_sexes(proposal: Proposal, column: str) -> None:
    labels = {folded(label): label for label in proposal.cells.listed(column)}
    for pair, _ in listed_words("words", "sex_initials"):
        if labels.keys() >= set(pair.split()):
            for initial, sex in zip(pair.split(), SEXES, strict=True):
                proposal.note_label(
                    column, labels[initial], sex, f"the known initials {pair.upper()}"
                )


def _propose_origins(proposal: Proposal, column: str, home: set[str]) -> None:
    read = _categories_of(proposal, column)
    abroad = [label for label, category in read.items() if category == "foreign"]
    for label in _unknown_labels(proposal, column):
        codes = {
            country_named(label),
            country_coded(label),
            meaning("nationals", label),
            folded(label),
        }
        if home & codes or any(
            folded(x).endswith(f" {folded(label)}") for x in abroad if len(read) < 5
        ):
            proposal.note_label(column, label, "native", "it names the file's own country")
    has, others = set(_categories_of(proposal, column).values()), _unknown_labels(proposal, column)
    if not others:
        return
    if "native" not in has and (not abroad or len(others) == 1):
        sizes = dict(
            zip(
                proposal.cells.listed(column),
                np.nansum(label_sizes(proposal, column), axis=1),
                strict=True,
            )
        )
        answers = [labelling(column, {max(others, key=sizes.__getitem__): "native"})]
        proposal.ask(
            f"does not say which label of {column!r} is natives",
            *answers,
            ["--column", f"{column}={SUMMED}"],
        )
        _propose_origins(proposal, column, home)
    elif "native" in has and TOTAL in has:
        for label in (*abroad, OTHERS):
            proposal.note_label(column, label, IGNORED, "foreigners are the total less natives")
    elif not abroad and all(map(country_named, others)):
        proposal.note_label(column, OTHERS, "foreign", "they are other countries")
    else:
        cause = f"does not say whether {listed(others, 3)} in {column!r} lie within other labels"
        answers = [labelling(column, {OTHERS: means}) for means in (IGNORED, "foreign")]
        remedy = "To leave them out, or to add them all up as foreigners, give"
        proposal.ask(cause, *(answers if abroad else answers[::-1]), remedy=remedy)


def _propose_origin_kind(proposal: Proposal) -> None:
    """By the nearest text that speaks of one kind alone. A data set has only one."""
    mapping, context, wanted = proposal.mapping, proposal.cells.context, proposal.frame.origin
    column = mapping.column("origin")
    written = (proposal.table or proposal.cells).listed(column)[:20]
    for text in (
        "" if is_nameless(column) else column,
        ". ".join(written),
        proposal.measure,
        context,
    ):
        if len(kinds := [*mentions("nationality", text), *mentions("birthplace", text)]) == 1:
            proposal.note("origin_kind", kinds[0], f"known words in {text[:60]!r}")
    if mention("part_origin", context):
        proposal.note("origin_kind", "nationality", "the title")
    if (kind := mapping.get("origin_kind")) and wanted and kind != wanted:
        if not column or not (
            {TOTAL} <= (has := set(_categories_of(proposal, column).values()))
            or {"native", "foreign"} <= has
        ):
            cause = f"counts a part of the people by {kind}, and the data set's origin is {wanted}"
            raise proposal.inquiry.refusal(cause, "Import it into a data set of its own")
        why = f"it is by {kind}, and the data set's origin is {wanted}"
        mapping.lines["columns", column, "role"] = Line(SUMMED, why)
        proposal.inquiry.tell(f"the split by {column!r} is left out: {why}")


def _groups(proposal: Proposal, column: str) -> Groups:
    return {
        x: bounds_of(ages)
        for x, ages in _categories_of(proposal, column).items()
        if ages and ages[0].isdigit()
    }


def _as_label(first: int, last: int) -> str:
    return f"{first}+" if last == LAST_AGE else f"{first}-{last}"


def _propose_ages(proposal: Proposal, column: str) -> None:
    """`0 to 5`, `5 to 10` end before the next starts, and `over 65` after `15-64` starts at 65."""
    groups, stated = _groups(proposal, column), proposal.mapping.labels(column).values()
    wide = [ages for ages in groups.values() if ages[0] < ages[1] < LAST_AGE]
    firsts, afters = {x[0] for x in groups.values()}, {x[1] + 1 for x in groups.values()}
    do_touch = sum(x[1] in firsts and x[1] + 1 not in firsts for x in wide) > max(len(wide) / 2, 1)
    for label, (first, last) in groups.items():
        if do_touch and first < last < LAST_AGE and label not in stated:
            proposal.note_label(
                column, label, _as_label(first, last - 1), "the next group starts there"
            )
        elif last == LAST_AGE and first not in afters and first - 1 in afters - firsts:
            proposal.note_label(column, label, f"{first - 1}+", "the group before it ends there")
    starts = sorted(first for first, last in groups.values() if first == last or last == LAST_AGE)
    if not wide and not stated and len(starts) > 3 and min(np.diff(starts[1:])) > 1:
        ends = dict(zip(starts, [*(start - 1 for start in starts[1:]), LAST_AGE], strict=True))
        as_groups = {label: _as_label(first, ends[first]) for label, (first, _) in groups.items()}
        as_ages = {label: label for label in list(groups)[:1]}
        cause = f"does not say whether the ages {listed(groups, 4)} are those that groups start at"
        proposal.ask(cause, labelling(column, as_groups), labelling(column, as_ages))
    # A spreadsheet makes `05-Sep` of 5-9, and `Oct-14` of 10-14.
    for label in 2 * _unknown_labels(proposal, column):
        parts = re.split(r"[-/. ]+", label.strip(" ."))
        numbers = [month_of(x) or (int(x) % 100 if x.isdecimal() else -1) for x in parts]
        groups = _groups(proposal, column)
        gaps = {0, *(x[1] + 1 for x in groups.values())} - {x[0] for x in groups.values()}
        fits = {(a, b) for a, b in permutations(numbers[:3], 2) if b - a in (3, 4) and a in gaps}
        if len(fits) == 1 and len(parts) <= 3 and -1 not in numbers:
            proposal.note_label(
                column, label, _as_label(*fits.pop()), "a group that was made a date"
            )


def _propose_ends(proposal: Proposal, column: str) -> None:
    """Whether the last age holds all older ones, and whether the total is of some ages alone."""
    read = _categories_of(proposal, column)
    groups = _groups(proposal, column)
    cells = proposal.cells
    if len(groups) < 2 or OPEN_ENDED in read.values():
        return
    sums = dict(
        zip(
            read,
            np.bincount(cells.labels[column].cat.codes, np.nan_to_num(cells.values)),
            strict=True,
        )
    )
    totals = [label for label, category in read.items() if category == TOTAL]
    total = max((sums[label] for label in totals), default=np.inf)
    rest = total - sum(sums[label] for label in groups)
    *_, before, last = sorted(groups, key=lambda label: groups[label][::-1])
    (first, end), is_stock = groups[last], proposal.mapping.get("table") == STOCK
    is_named = bool(_ages_in(cells.context))
    is_stated = last in proposal.mapping.labels(column).values()
    if first >= _YOUNGEST_OPEN_AGE and end < LAST_AGE and not is_named and not is_stated:
        if end > _OLDEST_CLOSED_AGE or (rest < sums[last] / 10 and (first == end or end >= 84)):
            why = "the total leaves nobody older" if totals else "tables end in an open age by 100"
            proposal.note_label(column, last, f"{first}+", why)
            proposal.inquiry.tell(f"the last age, {last}, is read as {first} and over")
            end = LAST_AGE
        elif not totals and (sums[last] > sums[before] or (is_stock and end >= 84)):
            answers = (labelling(column, {last: means}) for means in (f"{first}+", last))
            proposal.ask(
                f"does not say whether its last age, {last}, holds all older ones", *answers
            )
    is_cut = min(groups.values())[0] > 0 or end < 84
    for label in totals if is_cut and rest < total / 1000 and (is_stock or is_named) else ():
        proposal.note_label(
            column, label, IGNORED, "it is the total of these ages, not of everyone"
        )
