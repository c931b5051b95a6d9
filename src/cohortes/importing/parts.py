"""A sex, origin or age that only a file's title, sheet or name gives."""

import re
from pathlib import Path

from cohortes.importing.inquiry import Inquiry
from cohortes.importing.recognition import Recognised
from cohortes.importing.subjects import Subject
from cohortes.inputs.ages import ages_of
from cohortes.inputs.words import folded, is_total, mention, mentions, vocabulary, without

_LONGEST_AGE_PHRASE = 7


def with_parts(subject: Subject, inquiry: Inquiry) -> Recognised:
    """The subject's rows, with a column for each part that is stated or named."""
    found, fixed = subject.found, inquiry.options.fixed
    # A title that serves several columns speaks of a part only if the column does not.
    title = "" if subject.is_one_of_several else subject.context
    texts = {"its labels": subject.measure, "the title": subject.context}
    texts["the file's name"] = Path(inquiry.name).stem
    readers = {"sex": _sex_in, "origin": _origin_in, "age": ages_in}
    named = []
    for role in ("sex", "origin", "age", "birth_order"):
        if role in fixed:
            found = _stated(found, role, fixed[role], inquiry)
            named += [] if is_total(fixed[role]) else [f"{role} {fixed[role]}, from --set"]
        elif role in readers and not any(
            x and not is_total(x) for x in found.labels(found.column(role))
        ):
            for where, text in texts.items():
                if (role, where) != ("age", "the file's name") and (
                    label := readers[role](text, subject.table)
                ):
                    found = found.with_constant(role, label)
                    named.append(f"{role} {label}, from {where}")
                    break
        elif len(labels := found.labels(found.column(role))) == 1 and not is_total(labels[0]):
            named.append(f"{role} {labels[0]}, its only label")
    inquiry.tell(f"part: {'; '.join(named) or 'everyone'}")
    listed = " ".join(x for c in found.cells.labels for x in found.labels(c)[:50])
    is_split = mention("subset", listed) or any("is read" in line for line in inquiry.told)
    if (
        mention("subset", title)
        and not is_split
        and "part" not in fixed
        and not inquiry.options.keep
    ):
        cause = f"its title, {title[:100]!r}, may name a part of the whole"
        inquiry.ask(cause, ["--set", "part=all"], hint="If it counts everyone,")
    return found


def _stated(found: Recognised, role: str, label: str, inquiry: Inquiry) -> Recognised:
    if found.labels(column := found.column(role))[1:]:
        cause = f"has a column of {role}, {column!r}, which --set would overwrite"
        raise inquiry.refusal(cause, f"Leave out --set {role}, or choose a label with --keep")
    return found.with_constant(role, label)


def _sex_in(text: str, table: str) -> str | None:
    if table == "births" and not mention("newborn", text):
        # The women in a title of births are their mothers.
        return None
    sexes = mentions("part_sex", text)
    return sexes[0] if len(sexes) == 1 else None


def _origin_in(text: str, _: str) -> str | None:
    origins = mentions("part_origin", text)
    return origins[0] if len(origins) == 1 else None


def ages_in(text: str, table: str) -> str | None:
    """The longest run of words that is an age group, and says so."""
    if table == "births":
        return None
    units = vocabulary("age_unit").keys() - {"y", "v", "an", "ar", "any"}
    for sentence in re.split(r"[.,;()] ", text):
        words = re.findall(r"[<>]?\d+\+?|[^\W\d]+", sentence)
        for length in range(_LONGEST_AGE_PHRASE, 1, -1):
            for start in range(len(words) - length + 1):
                phrase = " ".join(words[start : start + length])
                ages = ages_of(phrase) if units & set(folded(phrase).split()) else None
                # `5-year age groups` and `table 2` name no group.
                if ages and (ages[0] != ages[1] or ages == (0, 0)) and _is_bound(phrase, ages):
                    return f"{ages[0]}+" if ages[1] is None else f"{ages[0]}-{ages[1]}"
    return mention("part_age", without("distance", text))


def _is_bound(phrase: str, ages: tuple[int, int | None]) -> bool:
    """Two near numbers with only a space between them are marks of footnotes."""
    return ages[1] is None or not re.search(r"\d \d", phrase) or ages[1] - ages[0] >= 3
