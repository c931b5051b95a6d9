"""Which table a file holds, or which several, and which rows of its other columns to read."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from cohortes.demography.cube import OLDEST_MOTHER, YOUNGEST_MOTHER
from cohortes.diagnostics.notes import listed
from cohortes.importing.countries import country_named
from cohortes.importing.formats.cells import SECTION
from cohortes.importing.labels import is_blank_or_total, role_in_header, split_words
from cohortes.importing.options import IGNORED, PLACES, PROJECTED, SUMMED
from cohortes.importing.periods import days_in, period_of
from cohortes.importing.proposing.marks import mark_projected_labels
from cohortes.importing.proposing.proposal import Proposal, labelling
from cohortes.importing.proposing.roles import mostly, specific
from cohortes.importing.proposing.sums import Sums, label_sizes
from cohortes.importing.reading.columns import combinations
from cohortes.importing.reading.table import is_nameless
from cohortes.importing.units import kind_and_factor, unit_of
from cohortes.inputs.ages import ages_of
from cohortes.inputs.observations import STOCK, TABLES
from cohortes.inputs.words import is_total, meaning, mention, mentions, without

Measure = tuple[str, ...]
_MOST_ANSWERS = 6


def by_table(proposal: Proposal) -> Iterator[Proposal]:
    """A proposal for each table of the file, the population first."""
    for column in proposal.unplaced:
        if all(
            mention("projected", x) or mention("estimated", x)
            for x in proposal.cells.listed(column)
        ):
            mark_projected_labels(proposal, column)
    _ignore_attributes(proposal)
    for column in proposal.unplaced:
        _narrow(proposal, column)
    columns, cells = proposal.unplaced, proposal.cells
    measures = combinations([cells.labels[x] for x in columns])[0][:200] if columns else [()]
    tables = defaultdict[str, list[Measure]](list)
    for labels in measures:
        named = [] if _is_derived(labels) else _tables_in(". ".join(labels))
        tables[named[0] if len(named) == 1 else ""].append(labels)
    unnamed = tables.pop("", [])
    titled = _tables_in(cells.context)
    if (
        len(tables) == len(titled) == 1
        and titled[0] not in tables
        and not proposal.mapping.get("table")
    ):
        cause = f"its title speaks of {titled[0]}, and its labels of {min(tables)}"
        proposal.ask(cause, ["--table", titled[0]], ["--table", min(tables)])
    if not tables and not proposal.mapping.get("table"):
        _propose_table(proposal, [label for labels in measures[:3] for label in labels if label])
    if wanted := proposal.mapping.get("table"):
        tables = defaultdict(list, {wanted: tables.get(wanted) or unnamed or measures})
    for table in sorted(tables, key=lambda table: table != STOCK):
        each = proposal.fork()
        labels = _best(each, tables[table], columns)
        each.note("table", table, f"its labels: {'. '.join(filter(None, labels))}")
        for column, label in zip(columns, labels, strict=True):
            _keep_measure(each, column, label)
        yield each


def _keep_measure(proposal: Proposal, column: str, label: str) -> None:
    labels, key = proposal.cells.listed(column), ("columns", column, "keep")
    if (
        labels[1:]
        and "Total" in labels
        and is_nameless(column)
        and meaning("column", label) == "count"
    ):
        proposal.note(key, [label, "Total"], "everyone, and the headings that name only a part")
    elif labels[1:]:
        proposal.note(key, label, "known words, for counts of everyone before rates and parts")
    if labels[1:] or not column.startswith("columns ") or proposal.mapping.under("columns", column):
        proposal.note_role(column, IGNORED, f"it says what the numbers are: {label}")


def _describes(proposal: Proposal, column: str) -> bool:
    """Whether a column's labels say what is counted, or in what unit."""
    if column in proposal.cells.roles or mention("unit_header", column):
        return not mention("code_header", column)
    labels = [label for label in proposal.cells.listed(column) if label]
    said = [bool(mention("table", x) or unit_of(x) or mention("not_a_table", x)) for x in labels]
    is_headed = is_nameless(column) or bool(mention("measure_header", column))
    return any(said) if is_headed else sum(said) > len(said) / 2


def _ignore_attributes(proposal: Proposal) -> None:
    """A column that tells no two rows apart is a code, a name or a remark."""
    mapping = proposal.mapping

    def is_clerical(column: str) -> bool:
        return bool(meaning("clerical", column) or meaning("remark", column))

    def order(column: str) -> tuple[bool, bool, int]:
        words = sum(map(str.isalpha, "".join(proposal.cells.listed(column)[:20])))
        return not is_clerical(column), not mention("code_header", column), words

    for column in sorted(proposal.unplaced, key=order):
        labels = proposal.cells.listed(column)
        if is_clerical(column) and not labels[1:]:
            proposal.note_role(column, IGNORED, "its header")
        elif not labels[1:] or (_describes(proposal, column) and not is_clerical(column)):
            continue
        elif any(mention("age_rule", label) for label in labels):
            proposal.note_role(column, "age_rule", "its labels are known words")
        else:
            homeless = [x for x in labels if column == SECTION and mention("unplaced", x)]
            for label in (
                homeless if mapping.column("region") and len(homeless) < len(labels) else ()
            ):
                proposal.note_label(column, label, IGNORED, "nothing says what these places lie in")
            others = [x for x in map(str, proposal.cells.labels) if x != column]
            others = [x for x in others if mapping.role(x) not in (IGNORED, "level")]
            if proposal.count(*others) == proposal.count(column, *others):
                proposal.note_role(column, IGNORED, "it tells no two rows apart")
                mark_projected_labels(proposal, column)


def _narrow(proposal: Proposal, column: str) -> None:
    """A column of no known dimension, down to everyone, unless it says what is counted."""
    labels = proposal.cells.listed(column)
    mapping = proposal.mapping
    key = ("columns", column, "keep")
    if len(labels) == 1:
        if not mapping.under("columns", column, "labels") and not mapping.get(*key):
            _ask_if_a_part(proposal, column, labels[0])
        return
    totals = sorted(filter(is_total, labels), key=len) or [x for x in labels if not x]
    preferred = [label for label in labels if meaning("preferred", label)]
    if mapping.get("figures") == PROJECTED:
        preferred = [label for label in preferred if not mention("estimated", label)]
    tables = {table for label in labels for table in _tables_in(label)}
    others = [x for x in specific(labels) if not _is_derived((x,)) and not unit_of(x)]
    is_spare = mention("other_dimension", column) or mapping.column(role_in_header(column) or "?")
    if preferred and len(tables) < 2:
        proposal.note(key, preferred[0], "a known word for the main figures")
    elif totals and not tables and (is_spare or not others):
        proposal.note(key, totals[0], "a known word for everyone")
    elif _describes(proposal, column):
        return
    elif column in proposal.cells.additive and is_spare and not totals:
        proposal.note_role(column, SUMMED, "the file's metadata says that its labels add up")
    else:
        _ask_what_it_is(proposal, column, labels, totals)
    if not mapping.get("columns", column, "role") and mapping.get(*key):
        proposal.note_role(column, IGNORED, "it is no dimension of a data set")


def _ask_what_it_is(proposal: Proposal, column: str, labels: list[str], totals: list[str]) -> None:
    parts = specific(labels)
    is_words = not mostly(parts, lambda x: re.fullmatch(r"[\d\W]+", x))
    is_likely = {
        "year": mostly(parts, period_of),
        "age": mostly(parts, ages_of) and len(parts) > 2 and any(x[0] in "0<" for x in parts),
        "region": is_words
        and not (mention("other_dimension", column) or mention("variant", column)),
    }
    roles = [role for role in is_likely if not proposal.mapping.column(role)]
    if len(outermost := Sums(label_sizes(proposal, column)).outermost()) == 1:
        totals = totals or [labels[outermost[0]]]
    kept = totals[:1] or (labels if len(labels) <= _MOST_ANSWERS else labels[:1])
    keeping = [["--keep", f"{column}={label}"] for label in kept]
    # Variants are alternatives, which never add up.
    summing = [] if mention("variant", column) else [["--column", f"{column}={SUMMED}"]]
    proposal.ask(
        f"nothing says what the labels of {column!r} are ({listed(labels, 4)})",
        *(["--column", f"{column}={role}"] for role in roles if is_likely[role]),
        *(keeping if totals else summing + keeping),
        *(
            [["--column", f"{column}=region"]]
            if "region" in roles and not is_likely["region"]
            else []
        ),
        remedy="Give its role with --column NAME=ROLE, or else",
    )


def _ask_if_a_part(proposal: Proposal, column: str, label: str) -> None:
    """The one label of a column may leave people out."""
    kinds = ("table", "age_rule", "projected", "estimated", "not_a_table", "part_origin", "rank")
    headers = ("code_header", "measure_header", "level_header", "unit_header")
    is_harmless = (
        any(mention(kind, label) for kind in kinds)
        or (any(mention(kind, column) for kind in headers) and not mention("cause", column))
        or any(test(label) for test in (unit_of, days_in, country_named, is_blank_or_total))
        or meaning("preferred", label)
        or is_nameless(column)
        or column in proposal.cells.roles
    )
    if mention("subset", label) or not is_harmless:
        cause = f"holds only {label!r} of {column!r}, which may be a part of the whole"
        proposal.ask(cause, ["--keep", f"{column}={label}"], remedy="If it is everyone, give")


def ask_about_subtotals(proposal: Proposal, column: str) -> None:
    """Of a column whose labels are to be added up, and that has no total."""
    labels, stated = proposal.cells.listed(column), proposal.mapping.labels(column)
    if labels[1:] and mention("variant", column) and proposal.mapping.get("figures") == PROJECTED:
        cause = f"the labels of {column!r} are variants of a projection, which do not add up"
        remedy = f"In place of sum, choose one, as in --keep '{column}={labels[0]}'"
        raise proposal.inquiry.refusal(cause, remedy)
    if any(map(is_total, labels)) or stated:
        return
    outermost = [labels[i] for i in Sums(label_sizes(proposal, column)).outermost()]
    if inner := [label for label in labels if label not in outermost]:
        cause = f"in {column!r}, {listed(inner, 4)} add up to other labels, and would count twice"
        answers = (
            labelling(column, dict.fromkeys(inner, IGNORED)),
            labelling(column, {inner[0]: inner[0]}),
        )
        proposal.ask(cause, *answers, remedy="To leave them out, or to add up every label, give")


def _is_derived(labels: Measure) -> bool:
    return bool(mention("not_a_table", ". ".join(labels)))


def _best(proposal: Proposal, measures: list[Measure], columns: list[str]) -> Measure:
    """Counts of everyone, before rates, shares and parts."""

    def merit(labels: Measure) -> tuple[object, ...]:
        text = ". ".join(labels)
        kind, factor = kind_and_factor(unit := unit_of(text) or "")
        return (
            not _is_derived(labels),
            ["weight", "rate", "count"].index(kind),
            not mention("subset", text) and not mention("part_origin", text),
            bool(unit) or any(map(is_total, labels)),
            factor == 1,
        )

    best = [labels for labels in measures if merit(labels) == max(map(merit, measures))]
    best.sort(key=lambda labels: (bool(mention("part_sex", text := " ".join(labels))), len(text)))
    text = ". ".join(best[0])
    if best[1:] or (measures[1:] and mention("subset", text)):
        differing = [i for i in range(len(columns)) if len({labels[i] for labels in measures}) > 1]
        answers = [
            [word for i in differing for word in ("--keep", f"{columns[i]}={labels[i]}")]
            for labels in best[:_MOST_ANSWERS]
        ]
        proposal.ask("holds several sets of numbers, and does not say which is everyone", *answers)
    return best[0]


def _tables_in(text: str) -> list[str]:
    """Those that a text names. An event prevails over the people that it befalls."""
    said = []
    for sentence in re.split(r"[.:] ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)):
        rest = without("part_origin", sentence)
        tables = mentions("table", rest) or [x for x in mentions("table", sentence) if x == STOCK]
        opens_with_people = mention("table", rest.split(" ")[0]) == STOCK
        said.append([x for x in tables if x != STOCK or opens_with_people or not tables[1:]])
    single = list(dict.fromkeys(each[0] for each in said if len(each) == 1 and each != [STOCK]))
    return single or list(dict.fromkeys(table for each in said for table in each))


def _propose_table(proposal: Proposal, labels: list[str]) -> None:
    mapping = proposal.mapping
    context = proposal.cells.context
    name = Path(proposal.inquiry.name).name
    title = ". ".join(filter(None, [context, proposal.measure, *labels]))
    # Some databases run words together in the names of their files.
    for text in (title, name, split_words(re.sub(r"([a-z]+)", r" \1 ", name))):
        are_rates = text is title and mention("kind", text) == "rate" and mapping.column("age")
        if mention("not_a_table", context if are_rates else text):
            cause = f"holds {text.strip('. ')[:120]!r}, which is not a table of a data set"
            remedy = f"Leave it out; if it does hold one of {', '.join(TABLES)}, say so by --table"
            proposal.inquiry.questions.clear()
            raise proposal.inquiry.refusal(cause, remedy)
        if (tables := _tables_in(text))[1:] and "moves" not in tables:
            proposal.ask("speaks of several tables", *(["--table", table] for table in tables))
        if tables:
            where = f"the title: {text[:70]}" if text is title else "the file's name"
            proposal.note("table", tables[0], where)
            return
    dates = proposal.listed("year") or [""]
    if mapping.column(PLACES[1]) and mapping.column(PLACES[2]):
        proposal.note("table", "moves", "it has regions of origin and of destination")
    elif mapping.column("birth_order"):
        proposal.note("table", "births", "it has orders of birth")
    elif all(
        re.search(r"[^\W\d]{3}", x) and (y := period_of(x)) and y.day and not y.spans for x in dates
    ):
        proposal.note("table", STOCK, f"only a stock is counted on a day, such as {dates[0]}")
    else:
        firsts = [group[0] for group in map(ages_of, proposal.listed("age")) if group and group[0]]
        are_mothers = (
            len(firsts) > 4 and YOUNGEST_MOTHER <= min(firsts) <= max(firsts) < OLDEST_MOTHER
        )
        tables = sorted(TABLES, key=lambda table: not (are_mothers and table == "births"))
        places = mapping.columns(*PLACES)
        is_matrix = places[1:] and proposal.count(*places) > 1.5 * max(map(proposal.count, places))
        answers = (["--table", table] for table in tables if table != "moves" or is_matrix)
        proposal.ask("does not say what it counts", *answers)
