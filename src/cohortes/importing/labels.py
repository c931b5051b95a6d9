"""What known words make of one label. None is a label that they do not settle."""

import re
from collections.abc import Callable, Collection

from cohortes.importing.options import DIMENSIONS, PARTS_OF_A_YEAR
from cohortes.importing.periods import YEAR, part_of_a_year, period_of
from cohortes.inputs.ages import ages_of
from cohortes.inputs.words import folded, is_total, meaning, mention, vocabulary, without

TOTAL, UNKNOWN = "total", "unknown"
# Eurostat's open group, which starts after the last age that has a value.
OPEN_ENDED = "open"
LAST_AGE = 150
_JOINTS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])")


def split_words(text: str) -> str:
    """`PopMale2020` is `Pop Male 2020`."""
    return _JOINTS.sub(" ", re.sub(r"(?<=\d)_(?=\d)", "-", text).replace("_", " "))


def sex_of(label: str) -> str | None:
    if meaning("other_sex", label):
        return UNKNOWN
    sex = meaning("sex", label) or meaning("sex", re.sub(r"^\d+\W+", "", label))
    return TOTAL if sex == "all" else sex


def origin_of(label: str) -> str | None:
    origin = meaning("origin", label) or ("foreign" if mention("outside", label) else None)
    return TOTAL if origin == "all" else origin or mention("part_origin", label)


def birth_order_of(label: str) -> str | None:
    number = re.fullmatch(
        r"(?:ge ?)?([1-9]\d?)( ?(o|st|nd|rd|th)| y mas| and over)?", folded(label)
    )
    return number[1] if number else mention("order", label)


def age_of(label: str) -> str | None:
    """As `15-19`, with or without words such as `Population`."""
    if folded(label) in ("y open", "999"):
        return TOTAL if label == "999" else OPEN_ENDED
    words = [word for word in label.split() if without("table", word) or not folded(word)]
    ages = ages_of(label) or ages_of(" ".join(words))
    return ages and f"{ages[0]}-{LAST_AGE if ages[1] is None else ages[1]}"


def birth_years_of(label: str) -> str | None:
    """As `1950-1954`. The first of `1923 or earlier` is 0."""
    years = sorted(re.findall(YEAR, label))
    if len(years) == 1 and (bound := "before" if "<" in label else mention("earlier", label)):
        return f"0-{int(years[0]) - (bound == 'before' and '=' not in label)}"
    is_plain = len(years) == 2 or (len(years) == 1 and period_of(label))
    return f"{years[0]}-{years[-1]}" if is_plain else None


_READERS: dict[str, Callable[[str], str | None]] = {
    "sex": sex_of,
    "origin": origin_of,
    "birth_order": birth_order_of,
    "age": age_of,
    "birth_year": birth_years_of,
}


def category_of(role: str, label: str) -> str | None:
    if is_blank_or_total(label):
        return TOTAL
    return UNKNOWN if meaning("unknown", label) or label in (".", "?") else _READERS[role](label)


def is_blank_or_total(label: str) -> bool:
    return not label or is_total(label)


def is_understood(role: str, label: str) -> bool:
    """Whether known words settle a label in a column of this role."""
    if role in PARTS_OF_A_YEAR:
        return is_blank_or_total(label) or bool(part_of_a_year(label, PARTS_OF_A_YEAR[role]))
    if role == "year":
        return is_blank_or_total(label) or bool(period_of(label))
    return role in _READERS and category_of(role, label) is not None


def role_in_header(header: str) -> str | None:
    """By the longest name of a dimension in a header such as `Five-year age group`."""
    padded = f" {folded(header)} | {folded(split_words(header))} "
    found = [
        (role == "age", len(word), role)
        for word, role in vocabulary("column").items()
        if role in DIMENSIONS and len(word) > 2 and f" {word} " in padded
        if not meaning("vague_header", word) and word != "any"
    ]
    return max(found)[2] if found else None


def bounds_of(category: str) -> tuple[int, int]:
    first, last = category.split("-")
    return int(first), int(last)


def parts_of(label: str, roles: Collection[str] = ("year", "sex", "age")) -> dict[str, str]:
    """Which of `roles` a label such as `Women 2020` holds, and under "" the rest of it."""
    if "year" in roles and period_of(label):
        return {"year": label, "": "Total"}
    if "sex" in roles and sex_of(label) in ("female", "male", TOTAL) and " " in label.strip():
        return {"sex": label, "": "Total"}
    if "region" in roles:
        return {"": label} if category_of("age", label) else {"region": label, "": "Total"}
    text, found = split_words(label), {}
    if "year" in roles and len(years := list(re.finditer(rf"{YEAR}(/\d\d(\d\d)?)?", text))) == 1:
        found["year"], text = years[0][0], text.replace(years[0][0], " ")
    words = [word for word in re.split(r"[\s,;:()'’]+", text) if word]
    has_digits = any(map(str.isdigit, text))
    sexes = [w for w in words if meaning("sex", w) in ("female", "male") and (w[1:] or has_digits)]
    if "sex" in roles and len({meaning("sex", word) for word in sexes}) == 1:
        found["sex"], words = sexes[0], [word for word in words if word not in sexes]
    text = f" {' '.join(words)} "
    for total in sorted((w for w in vocabulary("total") if len(w) > 3), key=len, reverse=True):
        text = re.sub(rf"(?i) {re.escape(total)} ", " ", text)
    counted = [word for word in text.split() if folded(word) and not without("table", word)]
    others = " ".join(word for word in text.split() if word not in counted).strip(" -–")
    if "age" in roles and has_digits and not mention("multiplier", others) and ages_of(others):
        found["age"], text = others, " ".join(counted)
    if not found and (is_blank_or_total(label) or ages_of(label)):
        return {"": label}
    # Of `Number of men` only `Number of` is left, which names no part of the people.
    is_empty = set(folded(text).split()) <= {*vocabulary("age_link"), *vocabulary("number")}
    return found | {"": "Total" if is_empty or is_total(text) else text.strip(" -–.")}
